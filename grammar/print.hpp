#pragma once

#include <string>
#include <string_view>

#include "grammar/ast.hpp"

namespace weir {

/// SPARQL text for query plans, with IRIs in full and the pattern of an EXISTS left out.
std::string toText(const ast::Expression& expression);

std::string toText(const ast::Term& term);

/// With its brackets, such as "[RANGE 10s STEP 1s]".
std::string toText(const ast::Window& window);

/// The function's name, or the operator's sign.
std::string_view nameOf(ast::Builtin builtin);

std::string_view nameOf(ast::AggregateFunction function);

}  // namespace weir
