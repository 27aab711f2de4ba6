#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/value/duration.hpp"

namespace weir::xsd {

/// A reading of the proleptic Gregorian calendar, which has a year 0, and of the clock.
struct CalendarFields {
  std::int64_t year = 1970;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  Decimal second;
};

/// A value of xsd:dateTime, xsd:date (its first instant) or xsd:time (on the first day of 1970).
struct Moment {
  Decimal local;                     ///< Seconds since 1970 on the local clock.
  std::optional<std::int16_t> zone;  ///< Minutes ahead of UTC.

  /// Reads the lexical space of one of the three types.
  static std::optional<Moment> parse(std::string_view text, Type type);

  /// Whether the year has at most nine digits. The other members need a valid moment.
  [[nodiscard]] bool isValid() const;

  /// Seconds since 1970. UTC is the implicit time zone.
  [[nodiscard]] Decimal utc() const { return local + Decimal(-60 * zone.value_or(0)); }

  [[nodiscard]] CalendarFields fields() const;

  /// Without the parts that the type lacks.
  [[nodiscard]] Moment narrowedTo(Type type) const;

  /// XML Schema 1.1 §E.3.3: months come first, and the day is cut to the month's length.
  [[nodiscard]] Moment plus(const Duration& duration) const;

  /// The canonical form, which keeps the zone.
  [[nodiscard]] std::string text(Type type) const;
  [[nodiscard]] std::string zoneText() const;
};

}  // namespace weir::xsd
