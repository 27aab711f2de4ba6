#pragma once

#include "engine/rdf/block_builder.hpp"
#include "engine/rdf/read.hpp"
#include "engine/rdf/text_input.hpp"

namespace weir {

/// Reads RDF/XML to the end of the input. Throws InputError with line and column, and what the input throws.
void readRdfXml(TextInput& input, const ReadOptions& options, BlockBuilder& output);

}  // namespace weir
