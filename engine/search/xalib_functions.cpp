#include <limits>

#include "engine/search/functions.hpp"
#include "engine/search/script_regex.hpp"
#include "engine/value/compare.hpp"

namespace weir::search {
namespace {

using expr::Arguments;
using expr::Function;
using xsd::Type;
using xsd::Value;

/// XaLib has resources, integers and dates. Every other literal is a string.
Type classOf(const Value& value) {
  if (!isLiteral(value.type())) return Type::Iri;
  return value.type() == Type::Integer || value.type() == Type::DateTime ? value.type() : Type::String;
}

std::partial_ordering orderOf(const Value& a, const Value& b) {
  if (classOf(a) != classOf(b)) return std::partial_ordering::unordered;
  if (classOf(a) == Type::String) return a.text() <=> b.text();
  if (classOf(a) != Type::Iri) return xsd::compare(a, b).value_or(std::partial_ordering::unordered);
  if (a.type() == Type::Iri && b.type() == Type::Iri) return a.text() <=> b.text();
  return a.view() == b.view() ? std::partial_ordering::equivalent : std::partial_ordering::unordered;
}

Function comparison(bool (*holds)(std::partial_ordering)) {
  return {[holds](Arguments operands) { return Value::ofBoolean(holds(orderOf(operands[0], operands[1]))); }, {2}};
}

std::optional<Function> comparisonOf(std::string_view name) {
  using Order = std::partial_ordering;
  if (name == "==") return comparison([](Order order) { return std::is_eq(order); });
  if (name == "!=") return comparison([](Order order) { return std::is_neq(order); });
  if (name == "<") return comparison([](Order order) { return std::is_lt(order); });
  if (name == "<=") return comparison([](Order order) { return std::is_lteq(order); });
  if (name == ">") return comparison([](Order order) { return std::is_gt(order); });
  if (name == ">=") return comparison([](Order order) { return std::is_gteq(order); });
  return std::nullopt;
}

std::optional<std::int64_t> integerIn(const Value& value) {
  if (value.type() == Type::Integer) return value.exact().toInt64();
  if (classOf(value) != Type::String) return std::nullopt;
  const Value parsed = Value::parse(Type::Integer, value.text());
  return parsed.type() == Type::Integer ? parsed.exact().toInt64() : std::nullopt;
}

/// As Math.round does: halves go up. The divisor is not zero.
__int128_t roundedQuotient(__int128_t a, __int128_t b) {
  if (b < 0) return roundedQuotient(-a, -b);
  const __int128_t doubled = 2 * a + b;
  return doubled / (2 * b) - (doubled % (2 * b) < 0 ? 1 : 0);
}

/// The parser turns its error into NaN.
Value calculate(char sign, Arguments operands) {
  const auto first = integerIn(operands[0]);
  const auto second = integerIn(operands[1]);
  if (!first || !second) return {};
  if (*second == 0 && (sign == '/' || sign == '%')) return Value::ofString("Inf");
  const __int128_t a = *first;
  const __int128_t b = *second;
  __int128_t result = 0;
  switch (sign) {
    case '+': result = a + b; break;
    case '-': result = a - b; break;
    case '*': result = a * b; break;
    case '/': result = roundedQuotient(a, b); break;
    default: result = a % b;
  }
  using Limits = std::numeric_limits<std::int64_t>;
  return result < Limits::min() || result > Limits::max() ? Value()
                                                          : Value::ofInteger(static_cast<std::int64_t>(result));
}

/// An integer's text is that of its value. A blank node has none.
std::optional<std::string> textOf(const Value& value) {
  if (value.type() == Type::Blank) return std::nullopt;
  return value.type() == Type::Integer ? value.canonicalText() : std::string(value.text());
}

Value concatenate(const Value& a, const Value& b) {
  const auto first = textOf(a);
  const auto second = textOf(b);
  if (!first || !second || first->size() + second->size() > xsd::maxStringBytes) return {};
  return Value::ofString(*first + *second);
}

ScriptRegex regexOf(const ast::Term& literal) {
  try {
    return ScriptRegex(literal.value);
  } catch (const InputError& error) {
    throw InputError(std::string("cannot use this regular expression: ") + error.what(), literal.position);
  }
}

Function matching(const std::string& name, const ast::Term& literal) {
  const auto apply = [name, regex = regexOf(literal)](Arguments operands) {
    const auto text = textOf(operands[0]);
    const auto found = text ? regex.find(*text) : std::nullopt;
    if (name != "match") return Value::ofBoolean(found.has_value() == (name == "=~"));
    return found ? Value::ofString(*found) : Value();
  };
  return {apply, {2}};
}

}  // namespace

std::optional<Function> xalibFunction(const ast::Expression& call) {
  const std::string& name = call.term.value;
  if (!isOperation(call, name)) return std::nullopt;
  if (auto function = comparisonOf(name)) return function;
  if (name == "concat") return expr::binaryFunction(concatenate);
  if (name == "match" || name.ends_with('~')) return matching(name, call.arguments[1].term);
  return Function{[sign = name.front()](Arguments operands) { return calculate(sign, operands); }, {2}};
}

}  // namespace weir::search
