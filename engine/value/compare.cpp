#include "engine/value/compare.hpp"

#include <algorithm>

namespace weir::xsd {
namespace {

using Ordering = std::optional<std::partial_ordering>;

std::partial_ordering compareNumbers(const Value& a, const Value& b) {
  const Type type = std::max(a.type(), b.type());
  if (isExact(type)) return a.exact() <=> b.exact();
  return a.real(type) <=> b.real(type);
}

Ordering compareMoments(Type type, const Moment& a, const Moment& b) {
  // SPARQL compares dateTimes in an implicit zone. Its tests give dates the partial order of XML Schema instead.
  if (type == Type::Date && a.zone.has_value() != b.zone.has_value()) {
    const Decimal widestZone(14 * 3600);
    const Decimal gap = a.utc() - b.utc();
    if (gap >= -widestZone && gap <= widestZone) return std::nullopt;
  }
  return a.utc() <=> b.utc();
}

/// XML Schema 1.1 §3.3.6.1: months vary in length, so the order must be the same from each of four dates.
Ordering compareDurations(const Duration& a, const Duration& b) {
  if (a.months == b.months) return a.seconds <=> b.seconds;
  if (a.seconds == b.seconds) return a.months <=> b.months;
  Ordering agreed;
  for (const std::string_view date : {"1696-09-01", "1697-02-01", "1903-03-01", "1903-07-01"}) {
    const Moment start = *Moment::parse(date, Type::Date);
    const std::partial_ordering order = start.plus(a).local <=> start.plus(b).local;
    if (agreed && *agreed != order) return std::nullopt;
    agreed = order;
  }
  return agreed;
}

}  // namespace

std::optional<bool> equal(const Value& a, const Value& b) {
  if (isNumeric(a.type()) && isNumeric(b.type())) return std::is_eq(compareNumbers(a, b));
  if (!a || !b) return std::nullopt;
  if (isDuration(a.type()) && isDuration(b.type())) return a.duration() == b.duration();
  if (a.type() == b.type() && (isMoment(a.type()) || a.type() == Type::Boolean)) {
    const Ordering order = compare(a, b);
    return order ? std::optional(std::is_eq(*order)) : std::nullopt;
  }
  if (a.view() && a.view() == b.view()) return true;

  // An opaque literal might have the value of any other literal, except a tagged string.
  const auto mightEqual = [](Type opaque, Type other) {
    return opaque == Type::Opaque && isLiteral(other) && other != Type::LangString;
  };
  if (mightEqual(a.type(), b.type()) || mightEqual(b.type(), a.type())) return std::nullopt;
  return false;
}

Ordering compare(const Value& a, const Value& b) {
  if (isNumeric(a.type()) && isNumeric(b.type())) return compareNumbers(a, b);
  if (isDuration(a.type()) && isDuration(b.type())) return compareDurations(a.duration(), b.duration());
  if (a.type() != b.type()) return std::nullopt;
  if (isMoment(a.type())) return compareMoments(a.type(), a.moment(), b.moment());
  if (a.type() == Type::Boolean) return a.boolean() <=> b.boolean();
  if (isString(a.type()) && a.language() == b.language()) return a.text() <=> b.text();
  return std::nullopt;
}

}  // namespace weir::xsd
