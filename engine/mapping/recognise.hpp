#pragma once

#include "engine/json/value.hpp"
#include "engine/rdf/text_input.hpp"

namespace weir::mapping {

enum class Shape { Rdf, Json, Csv };

/// Tells from the start of the text, and leaves the cursor where it is. JSON may yet turn out to be RDF.
/// Throws InputError for a format that Weir knows and does not read.
Shape recogniseShape(TextInput& input);

/// Whether the object is JSON-LD or RDF/JSON, and so needs no mapping.
bool isRdfObject(const json::Value& object);

}  // namespace weir::mapping
