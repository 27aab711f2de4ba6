#pragma once

// The operations of the Graph Store Protocol.

#include "engine/rdf/statement.hpp"
#include "engine/store/graph_target.hpp"
#include "engine/store/store.hpp"
#include "engine/term/blank_scope.hpp"
#include "engine/term/dictionary.hpp"
#include "engine/term/term_table.hpp"

namespace weir {

/// Makes the target exist, and for Replace empties it. Returns whether it is new.
bool openGraphs(Store& store, Dictionary& dictionary, const GraphTarget& target, LoadMode mode);

/// Throws InputError for a statement in another graph than the target.
void mergeGraphs(Store& store, Dictionary& dictionary, const GraphTarget& target, const Statements& statements,
                 BlankScope blanks);

/// Throws NotFoundError, as does `readGraphs`.
void dropGraphs(Store& store, const Dictionary& dictionary, const GraphTarget& target);

TermTable readGraphs(const Store& store, const Dictionary& dictionary, const GraphTarget& target);

}  // namespace weir
