#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace weir::xsd {

/// An exact decimal of any length. Up to 38 digits it is a scaled 128-bit integer, and needs no allocation.
class Decimal {
public:
  /// Arithmetic takes quadratic time, so callers refuse operands that have more digits than this.
  static constexpr std::size_t maxDigits = 1000;

  Decimal() = default;
  explicit Decimal(std::int64_t integer) : units_(integer) {}

  /// Reads the lexical space of xsd:decimal.
  static std::optional<Decimal> parse(std::string_view text);

  /// The canonical form of XML Schema 1.1, in which a whole number has no point.
  [[nodiscard]] std::string text() const;

  /// The nearest value.
  [[nodiscard]] double toDouble() const;
  [[nodiscard]] float toFloat() const;

  /// The whole part, if it fits.
  [[nodiscard]] std::optional<std::int64_t> toInt64() const;

  [[nodiscard]] int sign() const;
  [[nodiscard]] bool isTooLong() const { return wide_ && digitCount() > maxDigits; }
  [[nodiscard]] std::size_t heapBytes() const { return wide_ ? wide_->size() : 0; }

  [[nodiscard]] Decimal truncate() const;
  [[nodiscard]] Decimal floor() const;
  [[nodiscard]] Decimal ceil() const { return -(-*this).floor(); }

  /// Halves go up, as in fn:round.
  [[nodiscard]] Decimal round() const { return (*this + Decimal(5, 1)).floor(); }

  Decimal operator-() const;
  Decimal operator+(const Decimal& other) const;
  Decimal operator-(const Decimal& other) const { return *this + -other; }
  Decimal operator*(const Decimal& other) const;

  /// Cut after 18 fraction digits, or later to keep 17 significant digits and all of the dividend's places.
  /// The divisor must not be zero.
  Decimal operator/(const Decimal& divisor) const;

  std::strong_ordering operator<=>(const Decimal& other) const;
  bool operator==(const Decimal& other) const { return std::is_eq(*this <=> other); }

private:
  Decimal(__int128_t units, int scale) : units_(units), scale_(scale) {}

  static std::optional<Decimal> parseLong(bool negative, std::string_view text);
  [[nodiscard]] std::size_t digitCount() const;

  /// Both numbers in the finer of their two units; false if they do not fit.
  bool align(const Decimal& other, __int128_t& mine, __int128_t& theirs) const;

  __int128_t units_ = 0;
  int scale_ = 0;                            // The value is units_ / 10^scale_.
  std::shared_ptr<const std::string> wide_;  // If set, the canonical form, in place of the two above.
};

}  // namespace weir::xsd
