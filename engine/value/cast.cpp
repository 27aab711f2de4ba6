#include "engine/value/cast.hpp"

#include <cmath>

#include "engine/value/floating.hpp"

namespace weir::xsd {
namespace {

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  const std::size_t first = text.find_first_not_of(space);
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(space) + 1 - first);
}

Decimal shortestDecimalOf(const Value& real) {
  return real.type() == Type::Float ? shortestDecimal(static_cast<float>(real.real())) : shortestDecimal(real.real());
}

/// XPath F&O §19.1.2.2 writes floats and doubles of everyday size without an exponent.
Value realToString(const Value& real) {
  const double size = std::abs(real.real());
  if (size == 0) return Value::ofString(std::signbit(real.real()) ? "-0" : "0");
  const double least = real.type() == Type::Float ? 1e-6F : 1e-6;
  return Value::ofString(size >= least && size < 1e6 ? shortestDecimalOf(real).text() : real.canonicalText());
}

Value toString(const Value& value) {
  switch (value.type()) {
    case Type::Error:
    case Type::Blank: return {};
    case Type::Iri:
    case Type::String:
    case Type::LangString:
    case Type::Opaque: return Value::ofString(value.text());
    case Type::Float:
    case Type::Double: return realToString(value);
    default: return Value::ofString(value.canonicalText());
  }
}

Value fromNumber(const Value& number, Type target) {
  if (target == Type::Boolean) return Value::ofBoolean(*number.effectiveBoolean());
  if (!isNumeric(target)) return {};
  if (!isExact(target)) return Value::ofReal(target, number.real(target));
  if (isExact(number.type())) {
    return Value::ofExact(target, target == Type::Integer ? number.exact().truncate() : number.exact());
  }
  if (!std::isfinite(number.real())) return {};
  return Value::ofExact(target,
                        target == Type::Integer ? exactDecimal(std::trunc(number.real())) : shortestDecimalOf(number));
}

}  // namespace

Value cast(const Value& value, Type target) {
  const Type source = value.type();
  if (target == Type::String) return toString(value);
  if (source == Type::String) return Value::parse(target, trimmed(value.text()));
  if (source == Type::Boolean) return fromNumber(Value::ofInteger(value.boolean() ? 1 : 0), target);
  if (isNumeric(source)) return fromNumber(value, target);
  if (isDuration(source) && isDuration(target)) return Value::ofDuration(target, value.duration());
  if (isMoment(source) && isMoment(target) &&
      (source == target || source == Type::DateTime || (source == Type::Date && target == Type::DateTime))) {
    return Value::ofMoment(target, value.moment());
  }
  return {};
}

}  // namespace weir::xsd
