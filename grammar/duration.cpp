#include "grammar/duration.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <numeric>
#include <span>

#include "grammar/characters.hpp"
#include "grammar/parse.hpp"

namespace weir::syntax {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

struct Unit {
  nanoseconds length;                       ///< Zero if it varies.
  std::array<std::string_view, 8> names{};  ///< The first is the one to print.
};

constexpr auto units = std::to_array<Unit>({
    {0ns, {"y", "YR", "YRS", "YEAR", "YEARS", "MO", "MONTH", "MONTHS"}},
    {168h, {"w", "WEEK", "WEEKS"}},
    {24h, {"d", "DAY", "DAYS"}},
    {1h, {"h", "HR", "HRS", "HOUR", "HOURS"}},
    {1min, {"m", "MIN", "MINS", "MINUTE", "MINUTES"}},
    {1s, {"s", "SEC", "SECS", "SECOND", "SECONDS"}},
    {1ms, {"ms", "MSEC", "MSECS", "MILLI", "MILLIS", "MILLISECOND", "MILLISECONDS"}},
    {1us, {"us", "\u00B5s", "\u03BCs", "USEC", "USECS", "MICROS", "MICROSECOND", "MICROSECONDS"}},
    {1ns, {"ns", "NSEC", "NSECS", "NANOS", "NANOSECOND", "NANOSECONDS"}},
});

const Unit* unitNamed(std::string_view word) {
  const auto isWord = [word](std::string_view name) { return !name.empty() && equalIgnoringCase(name, word); };
  const auto* unit = std::ranges::find_if(units, [&](const Unit& u) { return std::ranges::any_of(u.names, isWord); });
  return unit == units.end() ? nullptr : unit;
}

/// Adds up amounts of units, exactly.
class Total {
public:
  explicit Total(Position position) : position_(position) {}

  void add(std::string_view amount, nanoseconds unit) {
    if (unit == 0ns) fail("years and months have no fixed length; give the duration in days");
    const std::size_t point = std::min(amount.find('.'), amount.size());
    addProduct(valueOf(amount.substr(0, point)), unit.count());
    if (point < amount.size()) addFraction(amount.substr(point + 1), unit.count());
  }

  [[nodiscard]] nanoseconds value() const { return nanoseconds(sum_); }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(cause, position_); }

private:
  static constexpr const char* tooLong = "the duration is too long: the limit is about 292 years";
  static constexpr const char* tooFine = "the duration is not a whole number of nanoseconds";

  [[nodiscard]] std::int64_t valueOf(std::string_view digits) const {
    std::int64_t value = 0;
    const std::errc error = std::from_chars(digits.data(), digits.data() + digits.size(), value).ec;
    if (error == std::errc::result_out_of_range) fail(tooLong);
    return value;
  }

  void addProduct(std::int64_t count, std::int64_t unit) {
    std::int64_t product = 0;
    if (__builtin_mul_overflow(count, unit, &product) || __builtin_add_overflow(sum_, product, &sum_)) fail(tooLong);
  }

  void addFraction(std::string_view digits, std::int64_t unit) {
    digits = digits.substr(0, digits.find_last_not_of('0') + 1);
    if (digits.size() > std::numeric_limits<std::int64_t>::digits10) fail(tooFine);
    std::int64_t scale = 1;
    for (std::size_t i = 0; i < digits.size(); ++i) scale *= 10;
    const std::int64_t common = std::gcd(scale, unit);
    const std::int64_t numerator = valueOf(digits);
    if (numerator % (scale / common) != 0) fail(tooFine);
    addProduct(numerator / (scale / common), unit / common);
  }

  Position position_;
  std::int64_t sum_ = 0;
};

/// One side of the T in an ISO 8601 duration, whose designators must come in the given order.
bool addIsoParts(Total& total, std::string_view text, std::string_view designators) {
  const bool isDate = designators.starts_with('Y');
  while (!text.empty()) {
    const std::size_t size = matchAmount(text);
    if (size == 0 || size == text.size()) return false;
    const std::size_t index = designators.find(toUpper(text[size]));
    if (index == std::string_view::npos) return false;
    const std::string_view name = designators.substr(index, 1);
    total.add(text.substr(0, size), unitNamed(isDate && name == "M" ? "MONTH" : name)->length);
    designators.remove_prefix(index + 1);
    text.remove_prefix(size + 1);
  }
  return true;
}

void addIsoDuration(Total& total, std::string_view text) {
  const std::size_t split = std::min(text.find_first_of("Tt"), text.size());
  const std::string_view time = text.substr(std::min(split + 1, text.size()));
  const bool endsWithT = split + 1 == text.size();
  if (endsWithT || !addIsoParts(total, text.substr(1, split - 1), "YMWD") || !addIsoParts(total, time, "HMS")) {
    total.fail('\'' + abridged(text) + "' is not an ISO 8601 duration such as PT10S, PT0.5S or P1DT2H");
  }
}

const Unit* takeUnit(Scanner& in) {
  const std::string_view word = in.rest().substr(0, matchUnit(in.rest()));
  if (const Unit* unit = unitNamed(word)) {
    in.advance(word.size());
    return unit;
  }
  for (const Unit& unit : std::span(units).subspan(1)) {
    for (const std::string_view name : unit.names) in.couldBe(name);
  }
  in.summarise(in.mark(), "a unit of time");
  return nullptr;
}

}  // namespace

bool duration(Scanner& in, Duration& out) {
  constexpr std::string_view description = "a duration (such as 10s, 5 MIN or PT1M)";
  Total total(in.position());
  if (const std::string_view iso = in.token(matchIsoDuration, description); !iso.empty()) {
    addIsoDuration(total, iso);
  } else {
    std::string_view amount = in.token(matchAmount, description);
    if (amount.empty()) return false;
    for (bool first = true; !amount.empty(); first = false) {
      const Unit* unit = takeUnit(in);
      if (unit == nullptr && !first) in.failHere();
      out.bare = unit == nullptr;
      total.add(amount, out.bare ? 1ms : unit->length);
      amount = out.bare ? std::string_view() : in.token(matchAmount, {});
    }
  }
  out.length = total.value();
  return true;
}

}  // namespace weir::syntax

namespace weir {

std::chrono::nanoseconds parseDuration(std::string_view text) {
  try {
    syntax::Scanner in(text, 0);
    syntax::Duration duration;
    if (!syntax::duration(in, duration) || !in.end()) in.failHere();
    return duration.length;
  } catch (const InputError& error) {
    // The text is a flag's or a parameter's value, in which a line and a column would only mislead.
    throw InputError("invalid duration '" + syntax::abridged(text) + "': " + error.what());
  }
}

std::string formatDuration(std::chrono::nanoseconds duration) {
  if (duration.count() == 0) return "0s";
  std::string text = duration.count() < 0 ? "-" : "";
  for (const syntax::Unit& unit : std::span(syntax::units).subspan(2)) {  // From days down.
    const std::int64_t count = duration / unit.length;
    duration %= unit.length;
    if (count != 0) text.append(std::to_string(count).substr(count < 0 ? 1 : 0)).append(unit.names.front());
  }
  return text;
}

}  // namespace weir
