#pragma once

#include <cstdint>

namespace weir {

/// Adds a term's id to the hash of a row, which starts at 0.
inline std::uint64_t mixHash(std::uint64_t hash, std::uint64_t id) {
  hash = (hash ^ id) * 0x9e3779b97f4a7c15U;
  return hash ^ hash >> 32;
}

/// A byte, never zero, from the bits of a hash that do not choose its bucket.
inline std::uint8_t tagOf(std::uint64_t hash) {
  return static_cast<std::uint8_t>(hash >> 57 | 0x80);
}

}  // namespace weir
