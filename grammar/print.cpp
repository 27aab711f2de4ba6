#include "grammar/print.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "grammar/builtins.hpp"
#include "grammar/parse.hpp"
#include "grammar/tokens.hpp"

namespace weir {
namespace {

using ast::Builtin;
using ast::Expression;

enum class Precedence { Or, And, Comparison, Sum, Product, Unary, Primary };

struct Operator {
  Builtin builtin;
  std::string_view sign;
  Precedence precedence;
};

constexpr auto operators = std::to_array<Operator>({
    {Builtin::Or, "||", Precedence::Or},
    {Builtin::And, "&&", Precedence::And},
    {Builtin::Equal, "=", Precedence::Comparison},
    {Builtin::NotEqual, "!=", Precedence::Comparison},
    {Builtin::Less, "<", Precedence::Comparison},
    {Builtin::Greater, ">", Precedence::Comparison},
    {Builtin::LessOrEqual, "<=", Precedence::Comparison},
    {Builtin::GreaterOrEqual, ">=", Precedence::Comparison},
    {Builtin::In, "IN", Precedence::Comparison},
    {Builtin::NotIn, "NOT IN", Precedence::Comparison},
    {Builtin::Add, "+", Precedence::Sum},
    {Builtin::Subtract, "-", Precedence::Sum},
    {Builtin::Multiply, "*", Precedence::Product},
    {Builtin::Divide, "/", Precedence::Product},
    {Builtin::Not, "!", Precedence::Unary},
    {Builtin::Plus, "+", Precedence::Unary},
    {Builtin::Minus, "-", Precedence::Unary},
});

Precedence precedenceOf(const Expression& expression) {
  if (expression.kind != Expression::Kind::Builtin) return Precedence::Primary;
  const auto* found = std::ranges::find(operators, expression.builtin, &Operator::builtin);
  return found == operators.end() ? Precedence::Primary : found->precedence;
}

std::string quotedString(std::string_view value) {
  constexpr std::string_view special = "\t\b\n\r\f\"\\";
  constexpr std::string_view letters = "tbnrf\"\\";
  std::string text = "\"";
  for (const char c : value) {
    const std::size_t index = special.find(c);
    if (index != std::string_view::npos) text += '\\';
    text += index == std::string_view::npos ? c : letters[index];
  }
  return text + '"';
}

std::string literalText(const ast::Term& literal) {
  const std::string& value = literal.value;
  const bool isNumber = !value.empty() && syntax::matchNumber(value) == value.size();
  if (isNumber && literal.datatype == syntax::datatypeOfNumber(value)) return value;
  if (literal.datatype == syntax::xsdBoolean && (value == "true" || value == "false")) return value;
  if (!literal.language.empty()) return quotedString(value) + '@' + literal.language;
  return literal.datatype.empty() ? quotedString(value) : quotedString(value) + "^^<" + literal.datatype + '>';
}

std::string listText(std::span<const Expression> items) {
  std::string text;
  for (const Expression& item : items) text += (text.empty() ? "" : ", ") + toText(item);
  return text;
}

std::string callText(std::string_view name, const Expression& call) {
  const bool isAggregate = call.kind == Expression::Kind::Aggregate;
  std::string text = std::string(name) + (call.distinct ? "(DISTINCT " : "(");
  text += isAggregate && call.arguments.empty() ? "*" : listText(call.arguments);
  if (isAggregate && call.separator != " ") text += "; SEPARATOR=" + quotedString(call.separator);
  return text + ')';
}

std::string operandText(const Expression& operand, Precedence outer, bool mayEqual = false) {
  const Precedence inner = precedenceOf(operand);
  return inner > outer || (mayEqual && inner == outer) ? toText(operand) : '(' + toText(operand) + ')';
}

std::string builtinText(const Expression& expression) {
  const Precedence precedence = precedenceOf(expression);
  const std::string name(nameOf(expression.builtin));
  if (precedence == Precedence::Primary) return callText(name, expression);
  const Expression& first = expression.arguments.front();
  if (expression.builtin == Builtin::Not && first.kind == Expression::Kind::Exists) return "NOT " + toText(first);
  if (precedence == Precedence::Unary) return name + operandText(first, precedence);
  std::string text = operandText(first, precedence, precedence > Precedence::Comparison);
  const auto others = std::span(expression.arguments).subspan(1);
  if (expression.builtin == Builtin::In || expression.builtin == Builtin::NotIn) {
    return text + ' ' + name + " (" + listText(others) + ')';
  }
  for (const Expression& operand : others) text += ' ' + name + ' ' + operandText(operand, precedence);
  return text;
}

std::string timeWindowText(const ast::Window& window) {
  const std::string range = formatDuration(window.range);
  const std::string step = window.step.count() == 0 ? "" : " STEP " + formatDuration(window.step);
  if (window.offset.count() != 0) return "FROM NOW-" + range + " TO NOW-" + formatDuration(window.offset) + step;
  return window.range.count() == 1 && step.empty() ? "NOW" : "RANGE " + range + step;
}

}  // namespace

std::string toText(const ast::Term& term) {
  switch (term.kind) {
    case ast::Term::Kind::Variable: return '?' + term.value;
    case ast::Term::Kind::Iri: return '<' + term.value + '>';
    case ast::Term::Kind::Blank: return "_:" + term.value;
    case ast::Term::Kind::Literal: break;
  }
  return literalText(term);
}

std::string toText(const Expression& expression) {
  switch (expression.kind) {
    case Expression::Kind::Term: return toText(expression.term);
    case Expression::Kind::Builtin: return builtinText(expression);
    case Expression::Kind::Aggregate: return callText(nameOf(expression.aggregate), expression);
    case Expression::Kind::Exists: return "EXISTS " + toText(*expression.pattern);
    case Expression::Kind::Function: break;
  }
  return callText(expression.term.value == ast::timestampFunction ? "timestamp" : toText(expression.term), expression);
}

std::string toText(const ast::Window& window) {
  if (window.kind == ast::Window::Kind::All) return "[ALL]";
  if (window.kind == ast::Window::Kind::Time) return '[' + timeWindowText(window) + ']';
  return (window.kind == ast::Window::Kind::Triples ? "[TRIPLES " : "[ELEMENTS ") + std::to_string(window.size) +
         (window.stride == 0 ? "" : " STEP " + std::to_string(window.stride)) + ']';
}

std::string_view nameOf(Builtin builtin) {
  const auto* found = std::ranges::find(operators, builtin, &Operator::builtin);
  if (found != operators.end()) return found->sign;
  return std::ranges::find(syntax::builtinFunctions(), builtin, &syntax::Signature::builtin)->name;
}

std::string_view nameOf(ast::AggregateFunction function) {
  using enum ast::AggregateFunction;
  switch (function) {
    case Count: return "COUNT";
    case Sum: return "SUM";
    case Avg: return "AVG";
    case Min: return "MIN";
    case Max: return "MAX";
    case Sample: return "SAMPLE";
    case GroupConcat: break;
  }
  return "GROUP_CONCAT";
}

}  // namespace weir
