#include "engine/window/schedule.hpp"

namespace weir {

Schedule::Schedule(std::deque<Window>& windows, std::optional<Duration> computedEvery)
    : isPeriodic_(computedEvery.has_value()),
      onlyCloses_(isPeriodic_ || std::ranges::all_of(windows, &Window::isStepped)) {
  if (computedEvery) steps_.push_back(*computedEvery);
  for (Window& window : windows) {
    windows_.push_back({&window, {}});
    if (!isPeriodic_ && window.isStepped()) steps_.push_back(window.step());
  }
}

void Schedule::watch(std::deque<Window>& windows) {
  for (std::size_t n = 0; n < windows.size(); ++n) windows_[n].window = &windows[n];
}

Instant Schedule::firstClosingFrom(Instant time) const {
  Instant first = never;
  for (const Duration step : steps_) first = std::min(first, ceilTo(time, step));
  return first;
}

Instant Schedule::closingAfter(Instant time) const {
  Instant last = time;
  for (const Duration step : steps_) last = std::max(last, ceilTo(time, step));
  return last;
}

Instant Schedule::nextAfter(Instant done) const {
  Instant next = never;
  if (!onlyCloses_) {
    for (const Watched& each : windows_) next = std::min(next, each.window->nextExpiry());
  }
  if (steps_.empty()) return next;
  Instant from = later(done, oneTick);
  if (isQuiet()) {
    Instant entry = never;
    for (const Watched& each : windows_) entry = std::min(entry, each.window->nextEntry());
    from = std::max(from, entry);
  }
  return std::min(next, firstClosingFrom(from));
}

void Schedule::moveWindowsTo(Move move) {
  if (move.instant == dawn) return;
  lastMove_ = move;
  for (const Watched& each : windows_) each.window->moveTo(move.instant, move.closing);
}

bool Schedule::moveWindowsAhead(Instant done) {
  if (onlyCloses_ && done != dawn) moveWindowsTo({firstClosingFrom(later(done, oneTick)), true});
  return onlyCloses_;
}

bool Schedule::isQuiet() const {
  return std::ranges::all_of(windows_, [](const Watched& each) {
    return each.window->content() == each.evaluated && (!each.window->isTimed() || each.evaluated.empty());
  });
}

void Schedule::noteEvaluation() {
  for (Watched& each : windows_) each.evaluated = each.window->content();
}

}  // namespace weir
