#pragma once

// The operators and functions that need not evaluate all their operands, or that go on after an error in one.

#include "engine/expression/node.hpp"
#include "grammar/ast.hpp"

namespace weir::expr {

NodePointer makeOr(Nodes operands);
NodePointer makeAnd(Nodes operands);
NodePointer makeNot(NodePointer operand);
NodePointer makeBound(NodePointer variable);
NodePointer makeIf(Nodes operands);
NodePointer makeCoalesce(Nodes operands);

/// The tested value, then the list.
NodePointer makeIn(Nodes operands);
NodePointer makeEqual(Nodes operands);

/// One of Less, Greater, LessOrEqual and GreaterOrEqual.
NodePointer makeComparison(ast::Builtin comparison, Nodes operands);

}  // namespace weir::expr
