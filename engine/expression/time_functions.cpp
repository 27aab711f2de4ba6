// SPARQL 1.1 §17.4.5, also on dates and times where they have the field.

#include "engine/expression/function.hpp"

namespace weir::expr {
namespace {

using Fields = const xsd::CalendarFields&;

/// A field of a dateTime, or of the one other type that has it.
Function field(Type other, Value (*pick)(Fields)) {
  return {[other, pick](Arguments arguments) {
            const Value& value = arguments[0];
            return value.type() == Type::DateTime || value.type() == other ? pick(value.moment().fields()) : Value();
          },
          {1}};
}

Value zoneAsDuration(const Value& value) {
  if (!isMoment(value.type()) || !value.moment().zone) return {};
  return Value::ofDuration(Type::DayTimeDuration, {0, xsd::Decimal(*value.moment().zone * 60)});
}

Value zoneAsText(const Value& value) {
  return isMoment(value.type()) ? Value::ofString(value.moment().zoneText()) : Value();
}

}  // namespace

std::optional<Function> timeFunction(ast::Builtin builtin) {
  using enum ast::Builtin;
  switch (builtin) {
    case Year: return field(Type::Date, [](Fields at) { return Value::ofInteger(at.year); });
    case Month: return field(Type::Date, [](Fields at) { return Value::ofInteger(at.month); });
    case Day: return field(Type::Date, [](Fields at) { return Value::ofInteger(at.day); });
    case Hours: return field(Type::Time, [](Fields at) { return Value::ofInteger(at.hour); });
    case Minutes: return field(Type::Time, [](Fields at) { return Value::ofInteger(at.minute); });
    case Seconds: return field(Type::Time, [](Fields at) { return Value::ofExact(Type::Decimal, at.second); });
    case Timezone: return unaryFunction(zoneAsDuration);
    case Tz: return unaryFunction(zoneAsText);
    default: return std::nullopt;
  }
}

}  // namespace weir::expr
