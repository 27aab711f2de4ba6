#pragma once

#include <cstdint>

#include "tests/benchmark/generator/output.hpp"
#include "tests/benchmark/generator/town.hpp"

namespace weir::benchmark {

struct GraphSize {
  std::uint64_t triples = 0;
  std::uint64_t termBytes = 0;  ///< The distinct IRIs and lexical forms, without brackets, quotes, tags or datatypes.
};

/// What the streams are joined with, in N-Triples: booths on roads in wards, and a ring of offices.
GraphSize writeMap(Output& out, const Population& population);

/// A register of equipment with eight properties for each asset, in N-Triples.
GraphSize writeAssets(Output& out, std::uint64_t assets, std::uint64_t seed);

}  // namespace weir::benchmark
