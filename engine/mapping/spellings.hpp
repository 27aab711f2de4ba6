#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/mapping/convention.hpp"
#include "engine/mapping/settings.hpp"

namespace weir::mapping {

/// Reads the numbers and times of one document, as people and spreadsheets write them.
class Spellings {
public:
  explicit Spellings(const Settings& settings) : settings_(settings) {}

  /// Forgets what the last document has shown.
  void startDocument();

  void noteSeparator(char separator) { separator_ = separator; }
  void noteLine(std::uint64_t line) { line_ = line; }

  /// The number with a decimal point and no grouping. None if its marks fit no convention; any other text is kept.
  std::optional<std::string> number(std::string_view text);

  /// The date, with its time and zone if it has them, as XML Schema writes it. Any other text is kept.
  std::string moment(std::string_view text);

  /// The value of the time's field: a date, or a count since 1970. Throws InputError.
  Instant instant(std::string_view text);

  /// Throws InputError if a value so far could mean something other than what it was taken for.
  void requireNoDoubt() const;

private:
  char decimalMarkOf(std::string_view text, bool fitsPoint, bool fitsComma);
  bool isDayFirst(std::string_view text, int first, int second, char mark);
  [[nodiscard]] Instant instantOfCount(std::string_view text) const;

  const Settings& settings_;
  Convention decimalMark_;
  Convention dateOrder_;
  char separator_ = ',';
  std::uint64_t line_ = 0;
  std::string key_;
};

}  // namespace weir::mapping
