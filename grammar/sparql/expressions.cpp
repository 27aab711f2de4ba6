#include <algorithm>
#include <array>
#include <span>

#include "grammar/combinators.hpp"
#include "grammar/print.hpp"
#include "grammar/program.hpp"
#include "grammar/sparql/productions.hpp"

namespace weir::syntax {
namespace {

using ast::Builtin;
using ast::Expression;
using Production = bool (*)(Parser&, Expression&);
using Operators = std::span<const Builtin>;

/// `1+1+1` needs no brackets to make a deep tree, which every later pass walks by recursion.
constexpr std::size_t maxArithmeticDepth = 512;

/// Makes the expression so far the first operand of an operator.
void wrap(Expression& out, Builtin builtin, Position position) {
  Expression outer{.kind = Expression::Kind::Builtin, .builtin = builtin, .position = position};
  outer.arguments.push_back(std::move(out));
  out = std::move(outer);
}

bool sign(Parser& in, Operators operators, Builtin& out) {
  const std::size_t mark = in.mark();
  for (const Builtin builtin : operators) {
    if (!in.symbol(nameOf(builtin))) continue;
    out = builtin;
    return true;
  }
  in.summarise(mark, "an operator");
  return false;
}

bool infix(Parser& in, Operators operators, Expression& left) {
  Builtin builtin{};
  return run(in, rule(sign, operators, builtin) > act([&] { wrap(left, builtin, left.position); }));
}

bool primary(Parser& in, Expression& out) {
  out.position = in.position();
  const auto ofTequila = Step([&out](Parser& at) { return at.tequilaOperand && at.tequilaOperand(at, out); });
  return run(in, "an expression",
             rule(variable, out.term) | rule(literal, out.term) | rule(brackettedExpression, out) |
                 rule(iriOrFunction, out) | ofTequila | rule(builtinCall, out));
}

bool unary(Parser& in, Expression& out) {
  static constexpr std::array signs{Builtin::Plus, Builtin::Minus};
  const Position position = in.position();
  Builtin builtin = Builtin::Not;
  const auto negation = symbol("!") > act([&] { in.descend(); }) > rule(unary, out) > act([&] { in.ascend(); });
  const auto withSign = rule(sign, signs, builtin) > rule(primary, out);
  const auto apply = act([&] { wrap(out, builtin, position); });
  return run(in, "an expression", rule(primary, out) | ((negation | withSign) > apply));
}

/// Left-associative. An operator is tried before a signed number, so `?a -1` subtracts (SPARQL 1.1 §19.8, note 6).
bool arithmetic(Parser& in, Expression& out, Production operand, Operators operators) {
  const std::size_t depthOfSiblings = std::exchange(in.arithmeticDepth, 0);
  const auto deepen = act([&in] {
    if (++in.arithmeticDepth <= maxArithmeticDepth) return;
    throw InputError("the expression is too long: the limit is " + std::to_string(maxArithmeticDepth) +
                         " arithmetic operators in a chain",
                     in.position());
  });
  const bool found =
      run(in, rule(operand, out) > *(rule(infix, operators, out) > append(operand, out.arguments) > deepen));
  in.arithmeticDepth = std::max(in.arithmeticDepth, depthOfSiblings);
  return found;
}

bool product(Parser& in, Expression& out) {
  static constexpr std::array operators{Builtin::Multiply, Builtin::Divide};
  return arithmetic(in, out, unary, operators);
}

bool sum(Parser& in, Expression& out) {
  static constexpr std::array operators{Builtin::Add, Builtin::Subtract};
  return arithmetic(in, out, product, operators);
}

bool membership(Parser& in, Expression& left) {
  Builtin builtin = Builtin::In;
  const auto test = keyword("IN") | (keyword("NOT") > keyword("IN") > set(builtin, Builtin::NotIn));
  return run(in, {}, test > act([&] { wrap(left, builtin, left.position); }) > rule(expressionList, left.arguments));
}

bool like(Parser& in, Expression& left) {
  const auto wrapLeft = act([&left] { left = ast::operation("like", {left}, left.position); });
  return in.tequilaOperand && run(in, {}, keyword("like") > wrapLeft > append(sum, left.arguments));
}

bool relation(Parser& in, Expression& out) {
  static constexpr std::array operators{Builtin::Equal,   Builtin::NotEqual,    Builtin::Less,
                                        Builtin::Greater, Builtin::LessOrEqual, Builtin::GreaterOrEqual};
  const auto comparison = rule(infix, operators, out) > append(sum, out.arguments);
  return run(in, rule(sum, out) > -(comparison | rule(membership, out) | rule(like, out)));
}

/// One node for all the operands.
bool logical(Parser& in, Expression& out, Production operand, Builtin builtin) {
  const std::array operators{builtin};
  const auto next = append(operand, out.arguments);
  return run(in, rule(operand, out) > -(rule(infix, operators, out) > next > *(rule(sign, operators, builtin) > next)));
}

bool conjunction(Parser& in, Expression& out) {
  return logical(in, out, relation, Builtin::And);
}

}  // namespace

bool expression(Parser& in, Expression& out) {
  return logical(in, out, conjunction, Builtin::Or);
}

bool brackettedExpression(Parser& in, Expression& out) {
  return run(in, symbol("(") > rule(expression, out) > symbol(")"));
}

bool variableExpression(Parser& in, Expression& out) {
  out.position = in.position();
  return variable(in, out.term);
}

bool constraint(Parser& in, Expression& out) {
  return run(in, rule(brackettedExpression, out) | rule(builtinCall, out) | rule(functionCall, out));
}

}  // namespace weir::syntax
