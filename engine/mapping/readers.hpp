#pragma once

// Readers that hand a document's records to a mapper. They throw InputError with the place.

#include "engine/mapping/mapper.hpp"
#include "engine/rdf/text_input.hpp"

namespace weir::mapping {

void readCsv(TextInput& input, Mapper& mapper, ElementWriter& output);

/// Takes objects, arrays of them, and series of either. If the first object is JSON-LD or RDF/JSON, all is read as
/// that.
void readJsonRecords(TextInput& input, const ReadOptions& options, Mapper& mapper, ElementWriter& output);

}  // namespace weir::mapping
