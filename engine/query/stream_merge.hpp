#pragma once

#include <deque>

#include "engine/stream/stream.hpp"
#include "engine/window/window.hpp"

namespace weir {

/// A query's cursors into its streams, which give it their elements in time order.
class StreamMerge {
public:
  struct Cursor {
    const Stream* stream;
    std::uint64_t position;
    std::vector<Window*> windows;

    [[nodiscard]] const StampedElement& element() const { return stream->at(position); }
  };

  /// With `tiesByStream`, equal times go by the order of the cursors instead of the order accepted.
  explicit StreamMerge(bool tiesByStream) : tiesByStream_(tiesByStream) {}

  void add(const Stream& stream, bool fromEarliest, std::deque<Window>& windows);

  /// Event if any stream is on event time, else arrival if any is on that.
  [[nodiscard]] std::optional<Clock> clock() const;

  /// Of the streams that hold the query back, the one with the least progress; null if none does.
  [[nodiscard]] const Stream* slowest() const;

  /// The cursor of the next element, if no stream can still deliver one before it. `complete` is the slowest
  /// stream's progress.
  Cursor* next(Instant complete);

  /// For elements that are equal in time and order, the earlier cursor goes first.
  std::vector<Cursor>& cursors() { return cursors_; }
  [[nodiscard]] const std::vector<Cursor>& cursors() const { return cursors_; }

private:
  std::vector<Cursor> cursors_;
  bool tiesByStream_;
};

}  // namespace weir
