#include "engine/value/arithmetic.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/value/cast.hpp"
#include "engine/value/floating.hpp"

namespace weir::xsd {
namespace {

bool areNumbers(const Value& a, const Value& b) {
  return isNumeric(a.type()) && isNumeric(b.type());
}

/// Floats are computed as doubles, which have enough digits that rounding twice changes nothing.
template <typename Operation>
Value combine(const Value& a, const Value& b, Operation operation, Type least = Type::Integer) {
  const Type type = std::max({a.type(), b.type(), least});
  if (!isExact(type)) return Value::ofReal(type, operation(a.real(type), b.real(type)));
  if (a.exact().isTooLong() || b.exact().isTooLong()) return {};
  return Value::ofExact(type, operation(a.exact(), b.exact()));
}

template <typename OnExact, typename OnReal>
Value transform(const Value& number, OnExact onExact, OnReal onReal) {
  if (!isNumeric(number.type()) || number.exact().isTooLong()) return {};
  if (isExact(number.type())) return Value::ofExact(number.type(), std::invoke(onExact, number.exact()));
  return Value::ofReal(number.type(), onReal(number.real()));
}

Value addDuration(const Value& a, const Value& b) {
  const Duration step = b.duration();
  if (isDuration(a.type())) {
    const Duration start = a.duration();
    return Value::ofDuration(a.type() == b.type() ? a.type() : Type::Duration,
                             {start.months + step.months, start.seconds + step.seconds});
  }
  if (!isMoment(a.type()) || (a.type() == Type::Time && step.months != 0)) return {};
  return Value::ofMoment(a.type(), a.moment().plus(step));
}

/// Multiplies or divides a duration. Months are rounded to a whole number.
Value scale(const Value& duration, const Value& number, Value (*operation)(const Value&, const Value&)) {
  const Value factor = cast(number, Type::Decimal);
  const Value months = round(operation(Value::ofInteger(duration.duration().months), factor));
  const Value seconds = operation(Value::ofExact(Type::Decimal, duration.duration().seconds), factor);
  if (!months || !seconds || !months.exact().toInt64()) return {};
  return Value::ofDuration(duration.type(), {*months.exact().toInt64(), seconds.exact()});
}

Value ratio(const Duration& a, const Duration& b) {
  if (a.months == 0 && b.months == 0) {
    return divide(Value::ofExact(Type::Decimal, a.seconds), Value::ofExact(Type::Decimal, b.seconds));
  }
  if (a.seconds.sign() != 0 || b.seconds.sign() != 0) return {};
  return divide(Value::ofInteger(a.months), Value::ofInteger(b.months));
}

}  // namespace

Value add(const Value& a, const Value& b) {
  if (areNumbers(a, b)) return combine(a, b, std::plus());
  if (isDuration(b.type())) return addDuration(a, b);
  return isDuration(a.type()) ? addDuration(b, a) : Value();
}

Value subtract(const Value& a, const Value& b) {
  if (areNumbers(a, b)) return combine(a, b, std::minus());
  if (isDuration(b.type())) return addDuration(a, negate(b));
  if (!isMoment(a.type()) || a.type() != b.type()) return {};
  return Value::ofDuration(Type::DayTimeDuration, {0, a.moment().utc() - b.moment().utc()});
}

Value multiply(const Value& a, const Value& b) {
  if (areNumbers(a, b)) return combine(a, b, std::multiplies());
  if (isDuration(a.type()) && isNumeric(b.type())) return scale(a, b, multiply);
  return isNumeric(a.type()) && isDuration(b.type()) ? scale(b, a, multiply) : Value();
}

Value divide(const Value& a, const Value& b) {
  if (areNumbers(a, b)) {
    if (isExact(a.type()) && isExact(b.type()) && b.exact().sign() == 0) return {};
    return combine(a, b, std::divides(), Type::Decimal);
  }
  if (!isDuration(a.type())) return {};
  if (isDuration(b.type())) return ratio(a.duration(), b.duration());
  if (!isNumeric(b.type())) return {};
  return !isExact(b.type()) && std::isinf(b.real()) ? Value::ofDuration(a.type(), {}) : scale(a, b, divide);
}

Value unaryPlus(const Value& a) {
  return isNumeric(a.type()) || isDuration(a.type()) ? cast(a, a.type()) : Value();
}

Value negate(const Value& a) {
  if (isDuration(a.type())) return Value::ofDuration(a.type(), -a.duration());
  return transform(a, std::negate(), std::negate());
}

Value absolute(const Value& number) {
  return transform(
      number, [](const Decimal& x) { return x.sign() < 0 ? -x : x; }, [](double x) { return std::abs(x); });
}

Value floor(const Value& number) {
  return transform(number, &Decimal::floor, [](double x) { return std::floor(x); });
}

Value ceil(const Value& number) {
  return transform(number, &Decimal::ceil, [](double x) { return std::ceil(x); });
}

Value round(const Value& number) {
  return transform(number, &Decimal::round, roundHalfUp);
}

}  // namespace weir::xsd
