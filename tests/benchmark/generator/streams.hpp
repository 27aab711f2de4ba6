#pragma once

#include <cstdint>
#include <string>

#include "tests/benchmark/generator/element.hpp"

namespace weir::benchmark {

struct StreamShape {
  std::string name;  ///< `tolls`, `speedcams`, `climate` or `doors`.
  std::uint64_t rate = 0;
  std::uint64_t seconds = 0;
  bool skewed = false;  ///< Whether every other element comes from one device.
};

/// Writes evenly spaced elements, the last of them at the end of the last second. Returns how many triples they hold,
/// apart from their times.
std::uint64_t writeStream(Output& out, Syntax syntax, const StreamShape& shape, std::uint64_t seed);

}  // namespace weir::benchmark
