#pragma once

#include <deque>

#include "engine/stream/stream.hpp"
#include "engine/window/window.hpp"

namespace weir {

/// A query's cursors into its streams, which give it their elements in time order.
class StreamMerge {
public:
  /// Positions in a stream, from which the windows can be rebuilt. They are in this order, and before the cursor.
  struct Marks {
    std::uint64_t start = 0;      ///< Of the first element taken. Those that were late for the query precede it.
    std::uint64_t oldest = 0;     ///< Of the first element that the windows needed at the last evaluation.
    std::uint64_t evaluated = 0;  ///< The cursor at the last evaluation, even a skipped one.
    std::uint64_t settled = 0;    ///< The cursor then, or at a later rehearsal.
    std::uint64_t triplesTaken = 0;

    static Marks at(std::uint64_t position) { return {position, position, position, position}; }
  };

  struct Cursor {
    const Stream* stream;
    std::uint64_t position;
    std::vector<Window*> windows;
    Marks marks;
    std::vector<StampedElement> recalled;  ///< A run of elements that have left the stream's memory.

    const StampedElement& element() { return position >= stream->first() ? stream->at(position) : recall(); }
    const StampedElement& recall();
  };

  /// With `tiesByStream`, equal times go by the order of the cursors instead of the order accepted.
  explicit StreamMerge(bool tiesByStream) : tiesByStream_(tiesByStream) {}

  void add(const Stream& stream, bool fromEarliest, std::deque<Window>& windows);

  /// Gives each cursor those of the windows that are on its stream.
  void fill(std::deque<Window>& windows);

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
