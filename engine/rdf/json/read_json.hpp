#pragma once

#include <optional>
#include <string_view>

#include "engine/rdf/block_builder.hpp"
#include "engine/rdf/read.hpp"

namespace weir {

enum class JsonSyntax { JsonLd, RdfJson };

/// `text` is valid UTF-8 with no byte order mark. With no syntax, it is recognised from the document's shape.
/// Several documents, as in JSON Lines, are read in order. Throws InputError with line and column.
void readJson(std::string_view text, std::optional<JsonSyntax> syntax, const ReadOptions& options,
              BlockBuilder& output);

}  // namespace weir
