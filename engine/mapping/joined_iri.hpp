#pragma once

#include <memory>

#include "engine/expression/expression.hpp"

namespace weir::mapping {

/// As compileExpression. But IRI(CONCAT(...)) of constants and fields, which is most of a template's work, makes no
/// values in between.
std::unique_ptr<Expression> compileWithJoinedIri(const ast::Expression& expression, const ExpressionScope& scope);

}  // namespace weir::mapping
