// Dates in the orders that spreadsheets write, and counts since 1970.

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "engine/mapping/spellings.hpp"
#include "engine/rdf/characters.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/input_error.hpp"

namespace weir::mapping {
namespace {

constexpr int monthsInYear = 12;
constexpr std::size_t yearDigits = 4;

/// A smaller count is a time before 1973 in milliseconds, and so more likely one in seconds or days.
constexpr double leastEvidentMilliseconds = 1e11;

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, isDigit));
  text.remove_prefix(digits.size());
  return digits;
}

bool skip(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

bool isShort(std::string_view digits) {
  return digits.size() == 1 || digits.size() == 2;
}

int valueOf(std::string_view digits) {
  int value = 0;
  std::from_chars(digits.begin(), digits.end(), value);
  return value;
}

/// Whether it starts as XML Schema has it, and leaves nothing to mend in its fraction and its zone.
bool isStandard(std::string_view text) {
  constexpr std::string_view shape = "2026-01-31T09:30:00";
  return text.size() > shape.size() && text[4] == '-' && text[10] == 'T' && text[16] == ':' && text[19] != ',' &&
         (text.back() == 'Z' || text[text.size() - 3] == ':');
}

std::optional<std::string> zoneOf(std::string_view text) {
  if (text.empty()) return "";
  if (text == "Z" || text == "UTC" || text == "GMT") return "Z";
  const char sign = text.front();
  text.remove_prefix(1);
  std::string digits(takeDigits(text));
  if (digits.size() == 2) digits += skip(text, ":") ? takeDigits(text) : "00";
  if ((sign != '+' && sign != '-') || digits.size() != 4 || !text.empty()) return std::nullopt;
  return sign + digits.insert(2, 1, ':');
}

/// Takes what follows a date, and gives it from its `T` on.
std::optional<std::string> timeAndZoneOf(std::string_view text) {
  if (!skip(text, "T") && !skip(text, ", ") && !skip(text, " ")) return zoneOf(text);
  const std::string_view hours = takeDigits(text);
  const std::string_view minutes = skip(text, ":") ? takeDigits(text) : "";
  const std::string_view seconds = skip(text, ":") ? takeDigits(text) : "00";
  const std::string fraction = skip(text, ".") || skip(text, ",") ? '.' + std::string(takeDigits(text)) : "";
  if (!isShort(hours) || minutes.size() != 2 || seconds.size() != 2) return std::nullopt;
  int hour = valueOf(hours);
  if (!skip(text, " ")) skip(text, "\u202F");
  const bool isAfternoon = skip(text, "PM") || skip(text, "pm");
  if (isAfternoon || skip(text, "AM") || skip(text, "am")) {
    if (hour < 1 || hour > 12) return std::nullopt;
    hour = hour % 12 + (isAfternoon ? 12 : 0);
  }
  const auto zone = zoneOf(trimmed(text));
  if (!zone) return std::nullopt;
  return fmt::format("T{:02}:{}:{}{}{}", hour, minutes, seconds, fraction, *zone);
}

bool isCount(std::string_view text) {
  skip(text, "-");
  if (takeDigits(text).empty()) return false;
  if (skip(text, ".") || skip(text, ",")) takeDigits(text);
  return text.empty();
}

}  // namespace

std::string Spellings::moment(std::string_view text) {
  text = trimmed(text);
  if (isStandard(text)) return std::string(text);
  std::string_view rest = text;
  const std::string_view first = takeDigits(rest);
  const std::string_view mark = rest.substr(0, 1);
  if (mark != "-" && mark != "/" && mark != ".") return std::string(text);
  const std::string_view second = skip(rest, mark) ? takeDigits(rest) : "";
  const std::string_view third = skip(rest, mark) ? takeDigits(rest) : "";
  const auto time = timeAndZoneOf(rest);
  if (!time || !isShort(second)) return std::string(text);
  if (first.size() == yearDigits && isShort(third))
    return fmt::format("{}-{:0>2}-{:0>2}{}", first, second, third, *time);
  if (third.size() != yearDigits || !isShort(first)) return std::string(text);
  const bool dayFirst = isDayFirst(text, valueOf(first), valueOf(second), mark.front());
  return fmt::format("{}-{:0>2}-{:0>2}{}", third, dayFirst ? second : first, dayFirst ? first : second, *time);
}

bool Spellings::isDayFirst(std::string_view text, int first, int second, char mark) {
  if (settings_.firstInDate) return settings_.firstInDate == 'd';
  if (mark == '.' || first == second) return true;
  if (first <= monthsInYear && second <= monthsInYear) return dateOrder_.assume('d', true, text, line_) == 'd';
  dateOrder_.show(first > monthsInYear ? 'd' : 'm');
  return first > monthsInYear;
}

Instant Spellings::instant(std::string_view text) {
  text = trimmed(text);
  if (isCount(text)) return instantOfCount(text);
  key_.assign(1, '"').append(isStandard(text) ? text : std::string_view(moment(text)));
  key_.append("\"^^<").append(vocabulary::xsdDateTime).append(1, '>');
  if (const auto time = instantIfValid(TermView(key_))) return *time;
  throw InputError(fmt::format(R"("{}" is not a time between 1678 and 2261; write it like 2026-01-31T09:30:00Z or )"
                               "31.01.2026 09:30, or as a count since 1970",
                               printable(text)));
}

Instant Spellings::instantOfCount(std::string_view text) const {
  std::string_view rest = text;
  const bool isNegative = skip(rest, "-");
  const std::string_view whole = takeDigits(rest);
  std::int64_t count = 0;
  const bool fits = std::from_chars(whole.begin(), whole.end(), count).ec == std::errc();
  if (fits && !settings_.timeUnit && static_cast<double>(count) < leastEvidentMilliseconds) {
    throw InputError(fmt::format(R"(the time {} is too small for milliseconds since 1970; set the mapping's )"
                                 R"('timeUnit', as to "s" for seconds, or have a spreadsheet write it as a date)",
                                 printable(text)));
  }
  const std::int64_t unit = settings_.timeUnit.value_or(std::chrono::milliseconds(1)).count();
  std::int64_t fraction = 0;
  std::int64_t place = unit;
  for (const char digit : rest.substr(rest.empty() ? 0 : 1)) fraction += (digit - '0') * (place /= 10);
  std::int64_t nanoseconds = 0;
  if (!fits || __builtin_mul_overflow(count, unit, &nanoseconds) ||
      __builtin_add_overflow(nanoseconds, fraction, &nanoseconds)) {
    throw InputError(
        fmt::format("the time {} is out of range; set the mapping's 'timeUnit' to what it counts", printable(text)));
  }
  return Instant(Duration(isNegative ? -nanoseconds : nanoseconds));
}

}  // namespace weir::mapping
