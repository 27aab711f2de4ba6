#pragma once

#include <string>
#include <string_view>

#include "grammar/ast.hpp"

namespace weir {

/// SPARQL text on one line, with IRIs in full.
std::string toText(const ast::Expression& expression);

/// The same for a group or one of its members, which has no AGGREGATE clause.
std::string toText(const ast::Pattern& pattern);

std::string toText(const ast::Term& term);

/// With its brackets, such as "[RANGE 10s STEP 1s]".
std::string toText(const ast::Window& window);

/// The function's name, or the operator's sign.
std::string_view nameOf(ast::Builtin builtin);

std::string_view nameOf(ast::AggregateFunction function);

}  // namespace weir
