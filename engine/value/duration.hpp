#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/value/decimal.hpp"
#include "engine/value/type.hpp"

namespace weir::xsd {

inline constexpr std::int64_t secondsPerDay = 86'400;

/// A value of xsd:duration or of one of its two subtypes.
struct Duration {
  std::int64_t months = 0;
  Decimal seconds;

  /// Reads the lexical space of one of the three types.
  static std::optional<Duration> parse(std::string_view text, Type type);

  /// Whether the parts agree in sign and lie within the supported range.
  [[nodiscard]] bool isValid() const;

  /// The canonical form.
  [[nodiscard]] std::string text(Type type) const;

  Duration operator-() const { return {-months, -seconds}; }
  bool operator==(const Duration&) const = default;
};

}  // namespace weir::xsd
