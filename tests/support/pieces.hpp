#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "engine/rdf/read.hpp"

namespace weir::testing {

inline ByteSource inPieces(std::string_view bytes, std::size_t pieceSize) {
  return [bytes, pieceSize](std::span<char> buffer) mutable {
    const std::size_t size = bytes.copy(buffer.data(), std::min(buffer.size(), pieceSize));
    bytes.remove_prefix(size);
    return size;
  };
}

}  // namespace weir::testing
