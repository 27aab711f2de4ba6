#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "grammar/ast.hpp"

namespace weir {

/// Gives the text of the file that a Tequila query imports, or none if there is no such file. The path is normal, and
/// may be absolute or start with `..`. Throws InputError to refuse.
using Importer = std::function<std::optional<std::string>(const std::string& path)>;

struct ParseOptions {
  std::string base;            ///< With none, here or in the text, relative IRIs stay as written.
  std::size_t maxDepth = 128;  ///< Of brackets, and so of the tree.
  ast::Language language = ast::Language::Sparql;
  Importer importer;           ///< With none, only the built-in library can be imported.
  bool needsMainQuery = true;  ///< Or else a Tequila text may be a file to import, and then finds nothing.
};

/// Parses and validates UTF-8 text. The language Sparql covers C-SPARQL, CQELS and RSP-QL. Throws InputError.
ast::Query parseQuery(std::string_view text, const ParseOptions& options = {});

/// As in `?language=`.
std::string_view nameOf(ast::Language language);
std::optional<ast::Language> languageNamed(std::string_view name);

/// Parses a duration as queries write it; zero is allowed. Throws InputError.
std::chrono::nanoseconds parseDuration(std::string_view text);

/// The short spelling that parseDuration reads back, such as "1h30m" or "0s".
std::string formatDuration(std::chrono::nanoseconds duration);

/// The line of `text` at `position`, cut to a readable length, and under it a caret.
std::string excerptAt(std::string_view text, Position position);

}  // namespace weir
