#include "engine/value/duration.hpp"

#include <array>
#include <cstdlib>
#include <span>

namespace weir::xsd {
namespace {

constexpr std::int64_t maxMonths = 100'000'000'000;
constexpr std::int64_t maxSeconds = 1'000'000'000'000'000'000;

struct Unit {
  char letter;
  std::int64_t size;
};

constexpr std::array<Unit, 2> monthUnits{{{'Y', 12}, {'M', 1}}};
constexpr std::array<Unit, 1> dayUnits{{{'D', secondsPerDay}}};
constexpr std::array<Unit, 3> timeUnits{{{'H', 3600}, {'M', 60}, {'S', 1}}};

/// Consumes the fields that `text` starts with and adds them to `total`. Tells whether there were any.
bool readFields(std::string_view& text, std::span<const Unit> units, Decimal& total) {
  const std::size_t before = text.size();
  for (const auto& [letter, size] : units) {
    const std::size_t end = text.find_first_not_of(letter == 'S' ? "0123456789." : "0123456789");
    if (end == std::string_view::npos || text[end] != letter) continue;
    const auto count = Decimal::parse(text.substr(0, end));
    if (!count || count->isTooLong()) break;
    total = total + *count * Decimal(size);
    text.remove_prefix(end + 1);
  }
  return text.size() < before;
}

std::string writeFields(Decimal& rest, std::span<const Unit> units) {
  std::string text;
  for (const auto& [letter, size] : units) {
    const Decimal count = letter == 'S' ? rest : Decimal(*rest.toInt64() / size);
    if (count.sign() != 0) text.append(count.text()).append(1, letter);
    rest = rest - count * Decimal(size);
  }
  return text;
}

}  // namespace

std::optional<Duration> Duration::parse(std::string_view text, Type type) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  if (!text.starts_with('P') || text.size() == 1) return std::nullopt;
  text.remove_prefix(1);

  Decimal months;
  Decimal seconds;
  if (type != Type::DayTimeDuration) readFields(text, monthUnits, months);
  if (type != Type::YearMonthDuration) {
    readFields(text, dayUnits, seconds);
    if (text.starts_with('T')) {
      text.remove_prefix(1);
      if (!readFields(text, timeUnits, seconds)) return std::nullopt;
    }
  }
  const Duration duration{months.toInt64().value_or(maxMonths), seconds};
  if (!text.empty() || !duration.isValid()) return std::nullopt;
  return negative ? -duration : duration;
}

bool Duration::isValid() const {
  return months > -maxMonths && months < maxMonths && months * seconds.sign() >= 0 && !seconds.isTooLong() &&
         seconds > Decimal(-maxSeconds) && seconds < Decimal(maxSeconds);
}

std::string Duration::text(Type type) const {
  if (months == 0 && seconds.sign() == 0) return type == Type::YearMonthDuration ? "P0M" : "PT0S";
  const bool negative = months < 0 || seconds.sign() < 0;
  Decimal monthsLeft(std::abs(months));
  Decimal secondsLeft = negative ? -seconds : seconds;
  std::string text = negative ? "-P" : "P";
  text += writeFields(monthsLeft, monthUnits);
  text += writeFields(secondsLeft, dayUnits);
  if (secondsLeft.sign() != 0) text.append(1, 'T').append(writeFields(secondsLeft, timeUnits));
  return text;
}

}  // namespace weir::xsd
