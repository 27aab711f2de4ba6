#include <fmt/core.h>

#include <limits>

#include "grammar/combinators.hpp"
#include "grammar/duration.hpp"
#include "grammar/sparql/productions.hpp"

namespace weir::syntax {
namespace {

using ast::Window;
using std::chrono::nanoseconds;
using Kind = Window::Kind;

constexpr std::string_view range = "a window's range";
constexpr std::string_view step = "a window's step";
constexpr std::string_view size = "a window's size";

bool anyDuration(Parser& in, nanoseconds& out) {
  const Position position = in.position();
  Duration found;
  if (!duration(in, found)) return false;
  out = found.length;
  if (found.bare && out.count() != 0) {
    in.warnings.push_back(
        {"a duration without a unit is in milliseconds: this one is " + formatDuration(out), position});
  }
  return true;
}

bool positiveCount(Parser& in, std::string_view what, std::uint64_t& out) {
  const Position position = in.position();
  if (!count(in, out)) return false;
  if (out == 0) throw InputError(fmt::format("{} cannot be zero", what), position);
  if (out == std::numeric_limits<std::int64_t>::max()) throw InputError(fmt::format("{} is too large", what), position);
  return true;
}

auto stepKeyword() {
  return keyword("STEP") | keyword("SLIDE");
}

bool countWindow(Parser& in, Window& out) {
  const auto unit =
      (keyword("TRIPLES") > set(out.kind, Kind::Triples)) | (keyword("ELEMENTS") > set(out.kind, Kind::Elements));
  const auto sliding = stepKeyword() > rule(positiveCount, step, out.stride);
  const auto tumbling = keyword("TUMBLING") > act([&out] { out.stride = out.size; });
  return run(in, unit > rule(positiveCount, size, out.size) > -(sliding | tumbling));
}

bool rangeWindow(Parser& in, Window& out) {
  const auto sliding = stepKeyword() > rule(positiveDuration, step, out.step);
  const auto tumbling = keyword("TUMBLING") > act([&out] { out.step = out.range; });
  const auto timed = rule(positiveDuration, range, out.range) > -(sliding | tumbling);
  return run(in, keyword("RANGE") > (rule(countWindow, out) | timed));
}

bool timeAgo(Parser& in, nanoseconds& out) {
  return run(in, keyword("NOW") > -(symbol("-") > rule(anyDuration, out)));
}

bool pastWindow(Parser& in, Window& out) {
  const auto check = act([&out, position = in.position()] {
    if (out.range == out.offset) throw InputError("the window is empty: it ends where it starts", position);
    if (out.range < out.offset) throw InputError("the window ends before it starts: swap FROM and TO", position);
  });
  return run(in, keyword("FROM") > rule(timeAgo, out.range) > keyword("TO") > rule(timeAgo, out.offset) > check >
                     stepKeyword() > rule(positiveDuration, step, out.step));
}

void warnOfGaps(Parser& in, const Window& window, Position position) {
  const nanoseconds length = window.range - window.offset;
  if (window.step <= length && window.stride <= window.size) return;
  const bool timed = window.kind == Kind::Time;
  in.warnings.push_back({fmt::format("the step ({}) is longer than the range ({}), so some data falls between windows",
                                     timed ? formatDuration(window.step) : std::to_string(window.stride),
                                     timed ? formatDuration(length) : std::to_string(window.size)),
                         position});
}

}  // namespace

bool positiveDuration(Parser& in, std::string_view what, nanoseconds& out) {
  const Position position = in.position();
  if (!anyDuration(in, out)) return false;
  if (out.count() == 0) throw InputError(fmt::format("{} cannot be zero", what), position);
  return true;
}

bool window(Parser& in, Window& out) {
  const Position position = in.position();
  const auto now = keyword("NOW") > set(out.range, nanoseconds(1));
  const auto all = keyword("ALL") > set(out.kind, Kind::All);
  const auto form = rule(rangeWindow, out) | rule(countWindow, out) | rule(pastWindow, out) | now | all;
  if (!run(in, "a window such as [RANGE 10s]", symbol("[") > set(out.kind, Kind::Time) > form > symbol("]")))
    return false;
  warnOfGaps(in, out, position);
  return true;
}

}  // namespace weir::syntax
