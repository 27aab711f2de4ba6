#include "engine/value/order.hpp"

#include <bit>
#include <cmath>

#include "engine/value/floating.hpp"
#include "engine/value/value.hpp"

namespace weir {
namespace {

using xsd::Decimal;
using xsd::Type;
using xsd::Value;

enum class Rank : std::uint8_t {
  Unbound,
  Blank,
  Iri,
  Number,
  NaN,
  Boolean,
  DateTime,
  Date,
  Time,
  Duration,
  String,
  Opaque
};

constexpr int rankBits = 4;
constexpr int valueBits = 64 - rankBits;
constexpr std::int64_t secondsPerMeanMonth = 2'629'746;

Rank rankOf(const Value& value) {
  switch (value.type()) {
    case Type::Error: return Rank::Unbound;
    case Type::Blank: return Rank::Blank;
    case Type::Iri: return Rank::Iri;
    case Type::Integer:
    case Type::Decimal: return Rank::Number;
    case Type::Float:
    case Type::Double: return std::isnan(value.real()) ? Rank::NaN : Rank::Number;
    case Type::Boolean: return Rank::Boolean;
    case Type::DateTime: return Rank::DateTime;
    case Type::Date: return Rank::Date;
    case Type::Time: return Rank::Time;
    case Type::String:
    case Type::LangString: return Rank::String;
    case Type::Opaque: return Rank::Opaque;
    default: return Rank::Duration;
  }
}

bool isOrderedByText(Rank rank) {
  return rank == Rank::Blank || rank == Rank::Iri || rank == Rank::String || rank == Rank::Opaque;
}

/// The exact place of a finite value among those of its rank. Promotion, as in `<`, would not be transitive.
Decimal positionOf(const Value& value) {
  if (isExact(value.type())) return value.exact();
  if (isNumeric(value.type())) return xsd::exactDecimal(value.real());
  if (isMoment(value.type())) return value.moment().utc();
  if (value.type() == Type::Boolean) return Decimal(value.boolean() ? 1 : 0);
  return Decimal(value.duration().months * secondsPerMeanMonth) + value.duration().seconds;
}

/// -1 or 1 for an infinity, otherwise 0.
int infinityOf(const Value& value) {
  if (!isNumeric(value.type()) || isExact(value.type()) || !std::isinf(value.real())) return 0;
  return value.real() < 0 ? -1 : 1;
}

std::uint64_t sortableBits(double number) {
  constexpr std::uint64_t signBit = std::uint64_t{1} << 63;
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(number));
  return number < 0 ? signBit - bits : signBit + bits;
}

std::uint64_t sortableBits(std::string_view text) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < sizeof bits; ++i) {
    bits = bits << 8 | (i < text.size() ? static_cast<unsigned char>(text[i]) : 0U);
  }
  return bits;
}

}  // namespace

OrderedTerm::OrderedTerm(Term term) : term_(term) {
  if (!term) return;
  const Value value(term);
  const Rank rank = rankOf(value);
  std::uint64_t bits = 0;
  if (isOrderedByText(rank)) {
    bits = sortableBits(term.text());
  } else if (rank != Rank::NaN) {
    bits = sortableBits(rank == Rank::Number ? value.real() : positionOf(value).toDouble());
  }
  key_ = static_cast<std::uint64_t>(rank) << valueBits | bits >> rankBits;
}

std::weak_ordering OrderedTerm::compareValue(const OrderedTerm& other) const {
  if (key_ != other.key_) return key_ <=> other.key_;
  const auto rank = static_cast<Rank>(key_ >> valueBits);
  if (term_ == other.term_ || rank == Rank::NaN) return std::weak_ordering::equivalent;
  if (isOrderedByText(rank)) {
    const auto byText = term_.text() <=> other.term_.text();
    return std::is_neq(byText) ? byText : term_.view() <=> other.term_.view();
  }
  const Value a(term_);
  const Value b(other.term_);
  if (infinityOf(a) != 0 || infinityOf(b) != 0) return infinityOf(a) <=> infinityOf(b);
  return positionOf(a) <=> positionOf(b);
}

std::weak_ordering compareValues(Term a, Term b) {
  if (a.view().isIri() && b.view().isIri()) return a.text() <=> b.text();
  return OrderedTerm(a).compareValue(OrderedTerm(b));
}

std::strong_ordering OrderedTerm::breakTie(const OrderedTerm& other) const {
  if (term_ == other.term_) return std::strong_ordering::equal;
  const std::weak_ordering byValue = compareValue(other);
  if (std::is_eq(byValue)) return term_.view() <=> other.term_.view();
  return std::is_lt(byValue) ? std::strong_ordering::less : std::strong_ordering::greater;
}

}  // namespace weir
