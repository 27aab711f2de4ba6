#pragma once

#include <string_view>

#include "engine/json/value.hpp"
#include "engine/rdf/json/term_keeper.hpp"

namespace weir {

/// Whether the document has the shape of RDF/JSON, even if it has faults.
bool looksLikeRdfJson(const json::Value& root);

/// Reads one document of RDF 1.1 JSON Alternate Serialization. Throws json::Fault.
void readRdfJson(const json::Value& root, std::string_view base, TermKeeper& terms, BlockBuilder& output);

}  // namespace weir
