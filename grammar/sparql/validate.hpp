#pragma once

// The rules that the grammar cannot express. Each looks at one finished node, whose parts have been checked already,
// and throws InputError.

#include <span>
#include <string_view>

#include "grammar/parser.hpp"

namespace weir::syntax {

// validate.cpp
void checkGroup(Parser& in, const ast::Pattern& group);
void checkValues(const ast::Values& values);
void checkModifiers(const ast::Select& select);
void checkProjection(const ast::Select& select);
void refuseAggregates(const ast::Expression& expression, std::string_view place);

// validate_streams.cpp
/// Also fills in the arguments that were left out.
void completeAggregateClauses(ast::Select& select);
void checkStreamClauses(const ast::Query& query, std::span<const ast::Term> windowsRead);

}  // namespace weir::syntax
