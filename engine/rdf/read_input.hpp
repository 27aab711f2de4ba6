#pragma once

// For a caller that has looked at the start of a text before it knew that to be RDF.

#include "engine/rdf/block_builder.hpp"
#include "engine/rdf/read.hpp"
#include "engine/rdf/text_input.hpp"

namespace weir {

/// As readRdf.
Statements readRdfInput(TextInput& input, const ReadOptions& options);

/// As readRdfBlocks. It is the input's callback that hands the blocks over.
void readRdfInput(TextInput& input, const ReadOptions& options, BlockBuilder& output);

}  // namespace weir
