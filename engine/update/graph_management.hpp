#pragma once

#include "engine/store/store.hpp"
#include "engine/term/dictionary.hpp"
#include "grammar/update.hpp"

namespace weir {

/// Runs a CREATE, DROP, CLEAR, ADD, COPY or MOVE (SPARQL 1.1 Update §3.2). If a graph is missing, or is there
/// already for CREATE, it edits nothing, and throws InputError unless the operation is SILENT.
void manageGraphs(Store& store, Dictionary& dictionary, const ast::Operation& operation);

}  // namespace weir
