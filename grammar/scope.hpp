#pragma once

#include <string>
#include <vector>

#include "grammar/ast.hpp"

namespace weir {

/// SPARQL 1.1 §18.2.1, in order of first appearance. Blank nodes are not among them.
std::vector<std::string> variablesInScope(const ast::Pattern& pattern);

/// The result's columns, each once. For `*`: the variables of WHERE, of AGGREGATE clauses and of trailing VALUES.
std::vector<std::string> projectedVariables(const ast::Select& select);

/// Whether there is a GROUP BY, or an aggregate in SELECT, HAVING or ORDER BY.
bool isGrouped(const ast::Select& select);

}  // namespace weir
