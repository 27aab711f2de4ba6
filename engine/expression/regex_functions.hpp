#pragma once

#include "engine/expression/function.hpp"

namespace weir::expr {

/// REGEX or REPLACE, for one call. Throws InputError if its arguments have a constant pattern that cannot run.
std::optional<Function> regexFunction(ast::Builtin builtin, const Nodes& arguments);

}  // namespace weir::expr
