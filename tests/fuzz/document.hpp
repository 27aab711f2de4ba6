#pragma once

#include <string_view>

#include "engine/rdf/read.hpp"

namespace weir::fuzz {

/// Reads a document whole and in pieces, which must agree. Then groups it into elements, takes their times, and
/// requires that it can be written and read back.
void checkDocument(std::string_view bytes, const ReadOptions& options, std::size_t pieceSize);

}  // namespace weir::fuzz
