#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "engine/rdf/block_builder.hpp"

namespace weir {

/// A term that a reader holds while blocks are handed over. It is copied once into each block that uses it.
struct HeldTerm {
  std::string key;
  TermView kept;
  std::uint64_t keptInBlock = 0;  ///< Set it to 0 when the key changes.

  TermView keptIn(BlockBuilder& output) {
    if (std::exchange(keptInBlock, output.number()) != output.number()) kept = output.keep(key);
    return kept;
  }
};

}  // namespace weir
