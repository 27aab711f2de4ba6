#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/rdf/statement.hpp"

namespace weir {

class ContextMap;

enum class RdfSyntax { Turtle, TriG, NTriples, NQuads, RdfXml, JsonLd, RdfJson };

struct ReadOptions {
  std::optional<RdfSyntax> syntax;  ///< With none, it is recognised from the bytes.
  std::string charset;              ///< As declared, by a Content-Type for one. A byte order mark overrides it.
  std::string base;                 ///< With none, here or in the text, relative IRIs stay as written.
  std::size_t maxDepth = 128;
  std::shared_ptr<const ContextMap> jsonLdContexts;  ///< Local copies of remote contexts; null for none.
};

/// None for a type that says nothing, such as text/plain. Throws InputError for a type that Weir does not read.
std::optional<RdfSyntax> syntaxOfMediaType(std::string_view mediaType);

/// None if the extension says nothing.
std::optional<RdfSyntax> syntaxOfFileName(std::string_view name);

/// Reads a whole document. Throws InputError with line and column.
Statements readRdf(std::string bytes, const ReadOptions& options);

/// Fills the start of the buffer and returns how much, waiting for at least one byte; 0 at the end.
using ByteSource = std::function<std::size_t(std::span<char>)>;

/// Reads a document of any length in constant memory, and hands it over in blocks. What has been read is handed
/// over before waiting on a slow source. Throws InputError, and what the callbacks throw.
void readRdfBlocks(const ByteSource& source, const ReadOptions& options, const std::function<void(Statements&&)>& sink);

}  // namespace weir
