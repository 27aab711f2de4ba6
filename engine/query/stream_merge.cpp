#include "engine/query/stream_merge.hpp"

namespace weir {

const StampedElement& StreamMerge::Cursor::recall() {
  if (recalled.empty() || position + 1 < recalled.front().sequence || position >= recalled.back().sequence) {
    recalled = stream->recall(position);
  }
  return recalled[position + 1 - recalled.front().sequence];
}

void StreamMerge::add(const Stream& stream, bool fromEarliest, std::deque<Window>& windows) {
  const std::uint64_t start = fromEarliest ? stream.first() : stream.last();
  cursors_.push_back({&stream, start, {}, Marks::at(start), {}});
  fill(windows);
}

void StreamMerge::fill(std::deque<Window>& windows) {
  for (Cursor& cursor : cursors_) {
    cursor.windows.clear();
    for (Window& window : windows) {
      if (window.stream() == cursor.stream->name()) cursor.windows.push_back(&window);
    }
  }
}

std::optional<Clock> StreamMerge::clock() const {
  std::optional<Clock> clock;
  for (const Cursor& cursor : cursors_) {
    if (cursor.stream->settings().clock && clock != Clock::Event) clock = cursor.stream->settings().clock;
  }
  return clock;
}

const Stream* StreamMerge::slowest() const {
  const bool onArrival = clock() == Clock::Arrival;
  const Stream* slowest = nullptr;
  for (const Cursor& cursor : cursors_) {
    const Stream& stream = *cursor.stream;
    if (stream.isIdleFromTheStart() || (onArrival && !stream.settings().clock)) continue;
    if (!slowest || stream.progress() < slowest->progress()) slowest = &stream;
  }
  return slowest;
}

StreamMerge::Cursor* StreamMerge::next(Instant complete) {
  const auto precedes = [&](const StampedElement& a, const StampedElement& b) {
    return a.time != b.time ? a.time < b.time : !tiesByStream_ && a.order < b.order;
  };
  Cursor* first = nullptr;
  for (Cursor& cursor : cursors_) {
    if (cursor.position == cursor.stream->last()) continue;
    if (!first || precedes(cursor.element(), first->element())) first = &cursor;
  }
  if (!first || first->element().time > later(complete, oneTick)) return nullptr;
  if (const StampedElement& element = first->element(); element.time > complete) {
    const auto mayPrecede = [&](const Cursor& cursor) {
      return &cursor != first && element.order > cursor.stream->orderReached() &&
             cursor.stream->progress() < element.time;
    };
    if (std::ranges::any_of(cursors_, mayPrecede)) return nullptr;
  }
  for (const Cursor* cursor = cursors_.data(); tiesByStream_ && cursor != first; ++cursor) {
    if (cursor->stream->progress() < first->element().time) return nullptr;
  }
  return first;
}

}  // namespace weir
