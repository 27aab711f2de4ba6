#pragma once

// The operations of the Graph Store Protocol.

#include "engine/rdf/statement.hpp"
#include "engine/store/graph_target.hpp"
#include "engine/store/store.hpp"
#include "engine/term/blank_scope.hpp"
#include "engine/term/dictionary.hpp"
#include "engine/term/term_table.hpp"

namespace weir {

/// Returns whether the target is new. Throws InputError, before any edit, for a statement in another graph.
bool loadGraphs(Store& store, Dictionary& dictionary, const GraphTarget& target, const Statements& statements,
                LoadMode mode, BlankScope blanks);

/// Throws NotFoundError, as does `readGraphs`.
void dropGraphs(Store& store, const Dictionary& dictionary, const GraphTarget& target);

TermTable readGraphs(const Store& store, const Dictionary& dictionary, const GraphTarget& target);

}  // namespace weir
