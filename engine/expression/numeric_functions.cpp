// The arithmetic operators, SPARQL 1.1 §17.4.4, and the math: functions of XPath F&O 3.1 §4.8.

#include <array>
#include <cmath>
#include <numbers>

#include "engine/expression/extensions.hpp"
#include "engine/expression/function.hpp"
#include "engine/value/arithmetic.hpp"

namespace weir::expr {
namespace {

constexpr std::string_view mathNamespace = "http://www.w3.org/2005/xpath-functions/math#";

struct MathFunction {
  std::string_view name;
  std::size_t arity;
  double (*apply)(double, double);
};

constexpr auto mathFunctions = std::to_array<MathFunction>({
    {"pi", 0, [](double, double) { return std::numbers::pi; }},
    {"exp", 1, [](double x, double) { return std::exp(x); }},
    {"exp10", 1, [](double x, double) { return std::pow(10.0, x); }},
    {"log", 1, [](double x, double) { return std::log(x); }},
    {"log10", 1, [](double x, double) { return std::log10(x); }},
    {"pow", 2, [](double x, double y) { return std::pow(x, y); }},
    {"sqrt", 1, [](double x, double) { return std::sqrt(x); }},
    {"sin", 1, [](double x, double) { return std::sin(x); }},
    {"cos", 1, [](double x, double) { return std::cos(x); }},
    {"tan", 1, [](double x, double) { return std::tan(x); }},
    {"asin", 1, [](double x, double) { return std::asin(x); }},
    {"acos", 1, [](double x, double) { return std::acos(x); }},
    {"atan", 1, [](double x, double) { return std::atan(x); }},
    {"atan2", 2, [](double y, double x) { return std::atan2(y, x); }},
});

Value call(const MathFunction& function, Arguments arguments) {
  std::array<double, 2> numbers{};
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!isNumeric(arguments[i].type())) return {};
    numbers[i] = arguments[i].real();
  }
  return Value::ofReal(Type::Double, function.apply(numbers[0], numbers[1]));
}

}  // namespace

std::optional<Function> numericFunction(ast::Builtin builtin) {
  using enum ast::Builtin;
  switch (builtin) {
    case Add: return binaryFunction(xsd::add);
    case Subtract: return binaryFunction(xsd::subtract);
    case Multiply: return binaryFunction(xsd::multiply);
    case Divide: return binaryFunction(xsd::divide);
    case Plus: return unaryFunction(xsd::unaryPlus);
    case Minus: return unaryFunction(xsd::negate);
    case Abs: return unaryFunction(xsd::absolute);
    case Round: return unaryFunction(xsd::round);
    case Ceil: return unaryFunction(xsd::ceil);
    case Floor: return unaryFunction(xsd::floor);
    default: return std::nullopt;
  }
}

std::optional<Function> mathFunction(std::string_view iri) {
  if (!iri.starts_with(mathNamespace)) return std::nullopt;
  for (const MathFunction& function : mathFunctions) {
    if (function.name != iri.substr(mathNamespace.size())) continue;
    return Function{[&function](Arguments arguments) { return call(function, arguments); }, {function.arity}};
  }
  return std::nullopt;
}

std::vector<std::string> mathFunctionIris() {
  std::vector<std::string> iris;
  iris.reserve(mathFunctions.size());
  for (const MathFunction& function : mathFunctions) iris.push_back(std::string(mathNamespace).append(function.name));
  return iris;
}

}  // namespace weir::expr
