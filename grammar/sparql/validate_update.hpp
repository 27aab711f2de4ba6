#pragma once

// The rules for updates that the grammar cannot express (SPARQL 1.1 §19.8, notes 8 and 9, and §19.6). Each throws
// InputError.

#include "grammar/parser.hpp"
#include "grammar/update.hpp"

namespace weir::syntax {

/// For INSERT DATA and DELETE DATA. Also resolves the relative IRIs for which a graph's name is the base.
void completeData(ast::Operation& operation);

/// For an operation with WHERE. Also projects the variables that its templates use.
void completeModify(const Parser& in, ast::Operation& operation);

void checkDataLabels(const ast::Update& update);

}  // namespace weir::syntax
