#include "engine/stream/instant.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <optional>

#include "engine/rdf/characters.hpp"
#include "engine/term/datatype.hpp"
#include "grammar/input_error.hpp"

namespace weir {
namespace {

constexpr std::int64_t nanosPerSecond = 1'000'000'000;
constexpr std::int64_t secondsPerDay = 86'400;

enum class Fault { None, Spelling, Impossible, OutOfRange };

struct Reading {
  Fault fault = Fault::None;
  std::int64_t nanos = 0;
};

/// Takes a time's fields from the front of a text, and remembers whether one was missing.
class Fields {
public:
  explicit Fields(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool allRead() const { return wellFormed_ && rest_.empty(); }

  bool skip(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  int twoDigits() {
    if (rest_.size() < 2 || !isDigit(rest_[0]) || !isDigit(rest_[1])) return missing();
    const int value = (rest_[0] - '0') * 10 + (rest_[1] - '0');
    rest_.remove_prefix(2);
    return value;
  }

  int twoDigitsAfter(char separator) { return skip(separator) ? twoDigits() : missing(); }

  /// Capped, since any year of five digits is out of range.
  int year() {
    const int sign = skip('-') ? -1 : 1;
    int value = twoDigits() * 100;
    value += twoDigits();
    while (atDigit()) value = std::min(value * 10 + digit(), 30'000);
    return sign * value;
  }

  std::int64_t fractionInNanos() {
    static constexpr std::array<std::int64_t, 10> scale{1'000'000'000, 100'000'000, 10'000'000, 1'000'000, 100'000,
                                                        10'000,        1'000,       100,        10,        1};
    if (!atDigit()) return missing();
    std::int64_t value = 0;
    std::size_t count = 0;
    for (; count < 9 && atDigit(); ++count) value = value * 10 + digit();
    while (atDigit()) digit();
    return value * scale[count];
  }

private:
  [[nodiscard]] bool atDigit() const { return !rest_.empty() && isDigit(rest_.front()); }

  int digit() {
    const int value = rest_.front() - '0';
    rest_.remove_prefix(1);
    return value;
  }

  int missing() {
    wellFormed_ = false;
    return 0;
  }

  std::string_view rest_;
  bool wellFormed_ = true;
};

/// In nanoseconds. None if no clock shows it.
std::optional<std::int64_t> readTimeOfDay(Fields& fields) {
  const int hour = fields.twoDigits();
  const int minute = fields.twoDigitsAfter(':');
  const int second = fields.twoDigitsAfter(':');
  const std::int64_t fraction = fields.skip('.') ? fields.fractionInNanos() : 0;
  const std::int64_t nanos = (hour * 3600 + minute * 60 + second) * nanosPerSecond + fraction;
  if (minute > 59 || second > 59 || nanos > secondsPerDay * nanosPerSecond) return std::nullopt;
  return nanos;
}

/// In seconds east of UTC. None if it is past the 14 hours that XML Schema allows.
std::optional<int> readOffset(Fields& fields, bool spaceForPlus) {
  if (fields.skip('Z')) return 0;
  const bool west = fields.skip('-');
  if (!west && !fields.skip('+') && !(spaceForPlus && fields.skip(' '))) return 0;
  const int hours = fields.twoDigits();
  fields.skip(':');
  const int minutes = fields.twoDigits();
  if (minutes > 59 || hours * 60 + minutes > 14 * 60) return std::nullopt;
  return (hours * 60 + minutes) * (west ? -60 : 60);
}

Reading readCalendarTime(std::string_view text, bool spaceForPlus) {
  Fields fields(text);
  const std::chrono::year year(fields.year());
  const std::chrono::month month(static_cast<unsigned>(fields.twoDigitsAfter('-')));
  const std::chrono::day day(static_cast<unsigned>(fields.twoDigitsAfter('-')));
  const std::optional<std::int64_t> time = fields.skip('T') || fields.skip(' ') ? readTimeOfDay(fields) : 0;
  const std::optional<int> offset = readOffset(fields, spaceForPlus);
  if (!fields.allRead()) return {Fault::Spelling};
  const std::chrono::year_month_day date(year, month, day);
  if (!date.ok() || !time || !offset) return {Fault::Impossible};

  const std::int64_t midnight = std::chrono::sys_days(date).time_since_epoch().count() * secondsPerDay - *offset;
  const __int128_t nanos = static_cast<__int128_t>(midnight) * nanosPerSecond + *time;
  if (nanos < INT64_MIN || nanos > INT64_MAX) return {Fault::OutOfRange};
  return {Fault::None, static_cast<std::int64_t>(nanos)};
}

Reading readMilliseconds(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && isDigit(text[1])) text.remove_prefix(1);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return {Fault::Spelling};
  if (error != std::errc() || __builtin_mul_overflow(value, 1'000'000, &value)) return {Fault::OutOfRange};
  return {Fault::None, value};
}

Reading readTerm(TermView term) {
  // Nearly every time has this type, and testing for it first saves taking the key apart.
  constexpr std::string_view dateTime = "\"^^<http://www.w3.org/2001/XMLSchema#dateTime>";
  const std::string_view key = term.key();
  if (key.size() > dateTime.size() && key.ends_with(dateTime)) {
    return readCalendarTime(trimmed(key.substr(1, key.size() - dateTime.size() - 1)), false);
  }
  switch (datatypeOf(term)) {
    case Datatype::DateTime:
    case Datatype::Date:
    case Datatype::String: return readCalendarTime(trimmed(term.text()), false);
    case Datatype::Integer:
    case Datatype::DerivedInteger: return readMilliseconds(trimmed(term.text()));
    default: return {Fault::Spelling};
  }
}

InputError refusal(Fault fault, const std::string& value) {
  if (fault == Fault::Impossible) return InputError(value + " is not a time: no such date, time of day or zone exists");
  if (fault == Fault::OutOfRange) {
    return InputError(value +
                      " is out of range: times run from 1677-09-22 to 2262-04-11, and an integer counts milliseconds");
  }
  return InputError(value +
                    " is not a time: write it like 2026-01-31T09:30:00Z, or as an integer of milliseconds since 1970");
}

void putTwoDigits(char* out, unsigned value) {
  out[0] = static_cast<char>('0' + value / 10);
  out[1] = static_cast<char>('0' + value % 10);
}

}  // namespace

Instant parseInstant(std::string_view text) {
  Reading reading = readCalendarTime(trimmed(text), true);
  if (reading.fault == Fault::Spelling) reading = readMilliseconds(trimmed(text));
  if (reading.fault != Fault::None) throw refusal(reading.fault, '"' + printable(text) + '"');
  return Instant(Duration(reading.nanos));
}

Instant instantOf(TermView term) {
  const Reading reading = readTerm(term);
  if (reading.fault != Fault::None) throw refusal(reading.fault, printable(term.key()));
  return Instant(Duration(reading.nanos));
}

std::optional<Instant> instantIfValid(TermView term) {
  const Reading reading = readTerm(term);
  return reading.fault == Fault::None ? std::optional(Instant(Duration(reading.nanos))) : std::nullopt;
}

void appendInstant(std::string& out, Instant instant) {
  const std::int64_t nanos = instant.time_since_epoch().count();
  const auto fraction = static_cast<unsigned>((nanos % nanosPerSecond + nanosPerSecond) % nanosPerSecond);
  const std::chrono::sys_seconds seconds(std::chrono::seconds(nanos / nanosPerSecond - (nanos % nanosPerSecond < 0)));
  const auto midnight = std::chrono::floor<std::chrono::days>(seconds);
  const std::chrono::year_month_day date(midnight);
  const auto year = static_cast<unsigned>(static_cast<int>(date.year()));
  const auto second = static_cast<unsigned>((seconds - midnight).count());

  auto text = std::to_array("0000-00-00T00:00:00.0000000000");
  putTwoDigits(&text[0], year / 100);
  putTwoDigits(&text[2], year % 100);
  putTwoDigits(&text[5], static_cast<unsigned>(date.month()));
  putTwoDigits(&text[8], static_cast<unsigned>(date.day()));
  putTwoDigits(&text[11], second / 3600);
  putTwoDigits(&text[14], second / 60 % 60);
  putTwoDigits(&text[17], second % 60);
  std::size_t size = 19;
  if (fraction != 0) {
    putTwoDigits(&text[20], fraction / 10'000'000);
    putTwoDigits(&text[22], fraction / 100'000 % 100);
    putTwoDigits(&text[24], fraction / 1'000 % 100);
    putTwoDigits(&text[26], fraction / 10 % 100);
    text[28] = static_cast<char>('0' + fraction % 10);
    for (size = 29; text[size - 1] == '0';) --size;
  }
  text[size] = 'Z';
  out.append(text.data(), size + 1);
}

std::string formatInstant(Instant instant) {
  std::string text;
  appendInstant(text, instant);
  return text;
}

}  // namespace weir
