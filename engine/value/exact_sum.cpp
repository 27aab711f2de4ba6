#include "engine/value/exact_sum.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <span>

namespace weir::xsd {
namespace {

constexpr int digitBits = 32;
constexpr int fractionBits = 52;
constexpr int leastExponent = -1074;
constexpr std::size_t digitsPerDouble = 3;

/// The 66 columns that doubles reach, and room for what 2^63 copies carry out of them.
using Digits = std::array<std::uint32_t, 70>;
constexpr std::size_t carryDigits = 3;

/// Writes the digits of the columns times `sign`. False if that is negative.
bool carry(std::span<const __int128_t> columns, int sign, Digits& digits) {
  __int128_t carried = 0;
  for (std::size_t i = 0; i < columns.size() + carryDigits; ++i) {
    if (i < columns.size()) carried += sign * columns[i];
    digits[i] = static_cast<std::uint32_t>(carried);
    carried >>= digitBits;
  }
  return carried == 0;
}

}  // namespace

void ExactSum::add(double number, std::int64_t copies) {
  if (std::isnan(number)) {
    nans_ += copies;
  } else if (std::isinf(number)) {
    (number > 0 ? positiveInfinities_ : negativeInfinities_) += copies;
  } else if (number != 0) {
    addFinite(std::abs(number), number < 0 ? -copies : copies);
  }
}

void ExactSum::addFinite(double number, std::int64_t copies) {
  const auto bits = std::bit_cast<std::uint64_t>(number);
  const std::uint64_t shift = std::max<std::uint64_t>(bits >> fractionBits, 1) - 1;
  __uint128_t significand = static_cast<__uint128_t>(bits - (shift << fractionBits)) << shift % digitBits;

  const std::size_t first = shift / digitBits;
  if (columns_.empty()) lowest_ = first;
  if (first < lowest_) {
    columns_.insert(columns_.begin(), lowest_ - first, 0);
    lowest_ = first;
  }
  columns_.resize(std::max(columns_.size(), first - lowest_ + digitsPerDouble));
  for (std::size_t i = 0; i < digitsPerDouble; ++i, significand >>= digitBits) {
    columns_[first - lowest_ + i] += static_cast<__int128_t>(copies) * static_cast<std::uint32_t>(significand);
  }
}

double ExactSum::rounded() const {
  using Limits = std::numeric_limits<double>;
  if (nans_ != 0 || (positiveInfinities_ != 0 && negativeInfinities_ != 0)) return Limits::quiet_NaN();
  if (positiveInfinities_ != 0) return Limits::infinity();
  return negativeInfinities_ != 0 ? -Limits::infinity() : roundedFinite();
}

double ExactSum::roundedFinite() const {
  Digits digits{};
  const bool negative = !carry(columns_, 1, digits);
  if (negative) carry(columns_, -1, digits);

  // The leading 65 bits or more, with the last one set if any below it is, round as the whole would.
  std::size_t rest = columns_.size() + carryDigits;
  __uint128_t leading = 0;
  while (rest > 0 && leading >> 64 == 0) leading = leading << digitBits | digits[--rest];
  if (std::ranges::any_of(std::span(digits).first(rest), [](std::uint32_t digit) { return digit != 0; })) leading |= 1;
  const int exponent = static_cast<int>(lowest_ + rest) * digitBits + leastExponent;
  const double magnitude = std::ldexp(static_cast<double>(leading), exponent);
  return negative ? -magnitude : magnitude;
}

}  // namespace weir::xsd
