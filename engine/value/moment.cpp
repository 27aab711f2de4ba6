#include "engine/value/moment.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>

namespace weir::xsd {
namespace {

// std::chrono stops at the year 32767. The calendar repeats every 400 years, so it is asked about one such era.
constexpr std::int64_t yearsPerEra = 400;
constexpr std::int64_t daysPerEra = 146'097;
constexpr std::size_t maxYearDigits = 9;
constexpr std::int64_t maxYear = 999'999'999;

constexpr std::int64_t floorDivide(std::int64_t a, std::int64_t b) {
  return a / b - (a % b < 0 ? 1 : 0);
}

constexpr std::chrono::year_month monthInEra(std::int64_t year, int month) {
  return std::chrono::year(static_cast<int>(year % yearsPerEra)) / month;
}

constexpr std::int64_t startOfDay(std::int64_t year, int month, int day) {
  const std::int64_t days = std::chrono::sys_days(monthInEra(year, month) / day).time_since_epoch().count();
  return (days + year / yearsPerEra * daysPerEra) * secondsPerDay;
}

int daysInMonth(std::int64_t year, int month) {
  return static_cast<int>(static_cast<unsigned>((monthInEra(year, month) / std::chrono::last).day()));
}

std::int64_t dayOf(const Decimal& seconds) {
  return floorDivide(*seconds.floor().toInt64(), secondsPerDay);
}

std::string padded(std::int64_t number, std::size_t width = 2) {
  std::string text = std::to_string(std::abs(number));
  return text.insert(0, width - std::min(width, text.size()), '0');
}

/// Reads the parts of a lexical form in turn. A fault shows at the end, in `succeeded`.
class Reader {
public:
  explicit Reader(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool succeeded() const { return valid_ && rest_.empty(); }
  void expect(char c) { require(skip(c)); }

  std::int64_t date() {
    const bool negative = skip('-');
    const std::size_t width = digitsAhead();
    require(width == 4 || (width > 4 && width <= maxYearDigits && rest_[0] != '0'));
    const int year = number(std::min(width, maxYearDigits), 0, maxYear) * (negative ? -1 : 1);
    expect('-');
    const int month = number(2, 1, 12);
    expect('-');
    return startOfDay(year, month, number(2, 1, daysInMonth(year, month)));
  }

  Decimal time() {
    const int hour = number(2, 0, 24);
    expect(':');
    const int minute = number(2, 0, 59);
    expect(':');
    const int second = number(2, 0, 59);
    const Decimal total = Decimal(hour * 3600 + minute * 60 + second) + fraction();
    require(hour < 24 || total == Decimal(secondsPerDay));
    return total;
  }

  std::optional<std::int16_t> zone() {
    if (rest_.empty()) return std::nullopt;
    if (skip('Z')) return 0;
    const bool negative = skip('-');
    if (!negative) expect('+');
    const int hours = number(2, 0, 14);
    expect(':');
    const int minutes = hours * 60 + number(2, 0, hours == 14 ? 0 : 59);
    return static_cast<std::int16_t>(negative ? -minutes : minutes);
  }

private:
  bool require(bool condition) {
    valid_ = valid_ && condition;
    return condition;
  }

  bool skip(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  [[nodiscard]] std::size_t digitsAhead(std::size_t from = 0) const {
    std::size_t end = from;
    while (end < rest_.size() && rest_[end] >= '0' && rest_[end] <= '9') ++end;
    return end - from;
  }

  int number(std::size_t width, int least, int most) {
    if (!require(digitsAhead() >= width)) return least;
    int number = 0;
    for (const char digit : rest_.substr(0, width)) number = number * 10 + (digit - '0');
    rest_.remove_prefix(width);
    return require(number >= least && number <= most) ? number : least;
  }

  Decimal fraction() {
    if (!rest_.starts_with('.')) return {};
    const std::size_t length = 1 + digitsAhead(1);
    const auto fraction = Decimal::parse(rest_.substr(0, length));
    rest_.remove_prefix(length);
    return require(fraction && !fraction->isTooLong()) ? *fraction : Decimal();
  }

  std::string_view rest_;
  bool valid_ = true;
};

}  // namespace

std::optional<Moment> Moment::parse(std::string_view text, Type type) {
  Reader reader(text);
  Moment moment;
  if (type != Type::Time) moment.local = Decimal(reader.date());
  if (type == Type::DateTime) reader.expect('T');
  if (type != Type::Date) moment.local = moment.local + reader.time();
  moment.zone = reader.zone();
  if (!reader.succeeded() || !moment.isValid()) return std::nullopt;
  return moment.narrowedTo(type);  // The time 24:00:00 is 00:00:00.
}

bool Moment::isValid() const {
  constexpr std::int64_t first = startOfDay(-maxYear, 1, 1);
  constexpr std::int64_t end = startOfDay(maxYear + 1, 1, 1);
  return !local.isTooLong() && local >= Decimal(first) && local < Decimal(end);
}

CalendarFields Moment::fields() const {
  const std::int64_t day = dayOf(local);
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day % daysPerEra))};
  const Decimal time = local - Decimal(day * secondsPerDay);
  const int minutes = static_cast<int>(*time.toInt64() / 60);
  return {static_cast<int>(date.year()) + day / daysPerEra * yearsPerEra,
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          minutes / 60,
          minutes % 60,
          time - Decimal(minutes * 60)};
}

Moment Moment::narrowedTo(Type type) const {
  if (type == Type::DateTime) return *this;
  const Decimal midnight(dayOf(local) * secondsPerDay);
  return {type == Type::Date ? midnight : local - midnight, zone};
}

Moment Moment::plus(const Duration& duration) const {
  if (duration.months == 0) return {local + duration.seconds, zone};
  const CalendarFields from = fields();
  const std::int64_t months = from.year * 12 + from.month - 1 + duration.months;
  const std::int64_t year = floorDivide(months, 12);
  const int month = static_cast<int>(months - year * 12) + 1;
  const Decimal midnight(startOfDay(year, month, std::min(from.day, daysInMonth(year, month))));
  return {midnight + narrowedTo(Type::Time).local + duration.seconds, zone};
}

std::string Moment::text(Type type) const {
  const CalendarFields at = fields();
  std::string text;
  if (type != Type::Time) {
    text = (at.year < 0 ? "-" : "") + padded(at.year, 4) + '-' + padded(at.month) + '-' + padded(at.day);
  }
  if (type == Type::DateTime) text += 'T';
  if (type != Type::Date) {
    text += padded(at.hour) + ':' + padded(at.minute) + (at.second < Decimal(10) ? ":0" : ":") + at.second.text();
  }
  return text + zoneText();
}

std::string Moment::zoneText() const {
  if (!zone) return "";
  return *zone == 0 ? "Z" : (*zone < 0 ? '-' : '+') + padded(*zone / 60) + ':' + padded(*zone % 60);
}

}  // namespace weir::xsd
