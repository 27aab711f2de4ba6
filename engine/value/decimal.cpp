#include "engine/value/decimal.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "engine/value/floating.hpp"
#include "engine/value/wide_decimal.hpp"

namespace weir::xsd {
namespace {

constexpr int narrowDigits = 38;
constexpr std::size_t int64Digits = 18;
constexpr int quotientPlaces = 18;
constexpr int quotientDigits = 17;

constexpr auto powersOfTen = [] {
  std::array<__int128_t, narrowDigits + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

bool isNarrow(__int128_t units) {
  return units > -powersOfTen.back() && units < powersOfTen.back();
}

bool shiftLeft(__int128_t& units, int places) {
  return places == 0 || (places <= narrowDigits && !__builtin_mul_overflow(units, powersOfTen[places], &units));
}

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

std::string digitsOf(__int128_t magnitude) {
  if (magnitude <= std::numeric_limits<std::uint64_t>::max()) {
    return std::to_string(static_cast<std::uint64_t>(magnitude));
  }
  const std::string low = std::to_string(static_cast<std::uint64_t>(magnitude % powersOfTen[int64Digits]));
  return digitsOf(magnitude / powersOfTen[int64Digits]).append(int64Digits - low.size(), '0').append(low);
}

std::string_view withoutSign(std::string_view canonical) {
  return canonical.substr(canonical.starts_with('-') ? 1 : 0);
}

int wholeDigitsOf(std::string_view canonical) {
  const std::string_view digits = withoutSign(canonical);
  return static_cast<int>(std::min(digits.find('.'), digits.size()));
}

/// The power of ten of the first significant digit.
int exponentOf(std::string_view canonical) {
  const std::string_view digits = withoutSign(canonical);
  if (digits.starts_with("0.")) return 1 - static_cast<int>(digits.find_first_not_of("0."));
  return wholeDigitsOf(digits) - 1;
}

std::strong_ordering compareMagnitudes(std::string_view a, std::string_view b) {
  const auto byLength = wholeDigitsOf(a) <=> wholeDigitsOf(b);
  return std::is_neq(byLength) ? byLength : withoutSign(a) <=> withoutSign(b);
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text == ".") return std::nullopt;
  if (text.size() > int64Digits) return parseLong(negative, text);

  std::int64_t units = 0;
  int scale = -1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (isDigit(text[i])) {
      units = units * 10 + (text[i] - '0');
    } else if (text[i] == '.' && scale < 0) {
      scale = static_cast<int>(text.size() - i - 1);
    } else {
      return std::nullopt;
    }
  }
  return Decimal(negative ? -units : units, std::max(scale, 0));
}

std::optional<Decimal> Decimal::parseLong(bool negative, std::string_view text) {
  std::string_view whole = text.substr(0, text.find('.'));
  std::string_view fraction = text.substr(std::min(whole.size() + 1, text.size()));
  if (!std::ranges::all_of(whole, isDigit) || !std::ranges::all_of(fraction, isDigit)) return std::nullopt;
  while (whole.starts_with('0')) whole.remove_prefix(1);
  while (fraction.ends_with('0')) fraction.remove_suffix(1);

  if (whole.size() + fraction.size() <= narrowDigits) {
    __int128_t units = 0;
    for (const char digit : whole) units = units * 10 + (digit - '0');
    for (const char digit : fraction) units = units * 10 + (digit - '0');
    return Decimal(negative ? -units : units, static_cast<int>(fraction.size()));
  }
  std::string canonical = negative ? "-" : "";
  canonical.append(whole.empty() ? "0" : whole).append(fraction.empty() ? "" : ".").append(fraction);
  Decimal result;
  result.wide_ = std::make_shared<const std::string>(std::move(canonical));
  return result;
}

std::string Decimal::text() const {
  if (wide_) return *wide_;
  std::string text = withPoint(digitsOf(units_ < 0 ? -units_ : units_), scale_);
  if (units_ < 0) text.insert(0, 1, '-');
  return text;
}

double Decimal::toDouble() const {
  // One division rounds correctly when both of its operands are exact.
  constexpr std::int64_t exactLimit = std::int64_t{1} << std::numeric_limits<double>::digits;
  if (wide_ || units_ > exactLimit || units_ < -exactLimit || scale_ > static_cast<int>(int64Digits)) {
    return *parseDouble(text());
  }
  return static_cast<double>(static_cast<std::int64_t>(units_)) /
         static_cast<double>(static_cast<std::int64_t>(powersOfTen[scale_]));
}

float Decimal::toFloat() const {
  constexpr int exactLimit = 1 << std::numeric_limits<float>::digits;
  constexpr int exactPowers = 10;
  if (wide_ || units_ > exactLimit || units_ < -exactLimit || scale_ > exactPowers) return *parseFloat(text());
  return static_cast<float>(static_cast<int>(units_)) /
         static_cast<float>(static_cast<std::int64_t>(powersOfTen[scale_]));
}

std::optional<std::int64_t> Decimal::toInt64() const {
  const Decimal whole = truncate();
  const auto narrowed = static_cast<std::int64_t>(whole.units_);
  return whole.wide_ || narrowed != whole.units_ ? std::nullopt : std::optional(narrowed);
}

int Decimal::sign() const {
  if (wide_) return wide_->starts_with('-') ? -1 : 1;
  return units_ < 0 ? -1 : units_ > 0 ? 1 : 0;
}

std::size_t Decimal::digitCount() const {
  return static_cast<std::size_t>(std::ranges::count_if(*wide_, isDigit));
}

Decimal Decimal::truncate() const {
  if (wide_) return *parse(std::string_view(*wide_).substr(0, wide_->find('.')));
  return scale_ == 0 ? *this : Decimal(units_ / powersOfTen[scale_], 0);
}

Decimal Decimal::floor() const {
  const Decimal whole = truncate();
  return whole > *this ? whole + Decimal(-1) : whole;
}

bool Decimal::align(const Decimal& other, __int128_t& mine, __int128_t& theirs) const {
  if (wide_ || other.wide_) return false;
  mine = units_;
  theirs = other.units_;
  return scale_ < other.scale_ ? shiftLeft(mine, other.scale_ - scale_) : shiftLeft(theirs, scale_ - other.scale_);
}

Decimal Decimal::operator-() const {
  return wide_ ? *parseLong(sign() > 0, withoutSign(*wide_)) : Decimal(-units_, scale_);
}

Decimal Decimal::operator+(const Decimal& other) const {
  __int128_t a = 0;
  __int128_t b = 0;
  if (align(other, a, b) && !__builtin_add_overflow(a, b, &a) && isNarrow(a)) {
    return {a, std::max(scale_, other.scale_)};
  }
  return *parse(wideSum(text(), other.text()));
}

Decimal Decimal::operator*(const Decimal& other) const {
  __int128_t product = 0;
  const int scale = scale_ + other.scale_;
  if (!wide_ && !other.wide_ && scale <= narrowDigits && !__builtin_mul_overflow(units_, other.units_, &product) &&
      isNarrow(product)) {
    return {product, scale};
  }
  return *parse(wideProduct(text(), other.text()));
}

Decimal Decimal::operator/(const Decimal& divisor) const {
  // The places come from the canonical forms, so that equal operands give equal quotients however they are scaled.
  const std::string a = text();
  const std::string b = divisor.text();
  const int places = std::max({quotientPlaces, placesOf(a), quotientDigits - exponentOf(a) + exponentOf(b)});
  const int shift = places + divisor.scale_ - scale_;
  __int128_t dividend = units_;
  if (!wide_ && !divisor.wide_ && places <= narrowDigits && shift >= 0 && shiftLeft(dividend, shift) &&
      isNarrow(dividend)) {
    return {dividend / divisor.units_, places};
  }
  return *parse(wideQuotient(a, b, places));
}

std::strong_ordering Decimal::operator<=>(const Decimal& other) const {
  __int128_t a = 0;
  __int128_t b = 0;
  if (align(other, a, b)) return a <=> b;
  if (sign() != other.sign()) return sign() <=> other.sign();
  return sign() < 0 ? compareMagnitudes(other.text(), text()) : compareMagnitudes(text(), other.text());
}

}  // namespace weir::xsd
