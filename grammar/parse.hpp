#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>

#include "grammar/ast.hpp"

namespace weir {

struct ParseOptions {
  std::string base;            ///< With none, here or in the text, relative IRIs stay as written.
  std::size_t maxDepth = 128;  ///< Of brackets, and so of the tree.
};

/// Parses and validates UTF-8 text in SPARQL 1.1, C-SPARQL, CQELS or RSP-QL. Throws InputError.
ast::Query parseQuery(std::string_view text, const ParseOptions& options = {});

/// Parses a duration as queries write it; zero is allowed. Throws InputError.
std::chrono::nanoseconds parseDuration(std::string_view text);

/// The short spelling that parseDuration reads back, such as "1h30m" or "0s".
std::string formatDuration(std::chrono::nanoseconds duration);

/// The line of `text` at `position`, cut to a readable length, and under it a caret.
std::string excerptAt(std::string_view text, Position position);

}  // namespace weir
