#pragma once

#include <deque>
#include <optional>

#include "engine/stream/time_arithmetic.hpp"
#include "engine/window/window.hpp"

namespace weir {

/// Decides at which instants a query's windows ask for an evaluation, apart from those at elements.
class Schedule {
public:
  /// Where the time windows stand. Unless `closing`, a step that ends at that very instant is still open.
  struct Move {
    Instant instant = dawn;
    bool closing = false;

    bool operator==(const Move&) const = default;
  };

  Schedule(std::deque<Window>& windows, std::optional<Duration> computedEvery);

  /// Goes on with other windows, which are in step with those that it had.
  void watch(std::deque<Window>& windows);

  /// Whether an element that a window asks for is evaluated.
  [[nodiscard]] bool evaluatesAtElements() const { return !isPeriodic_; }

  /// Whether all evaluations are at the ends of steps.
  [[nodiscard]] bool onlyCloses() const { return onlyCloses_; }

  /// The first instant after `done` that may need an evaluation, or `never`. It leaps over stretches in which all
  /// would be skipped.
  [[nodiscard]] Instant nextAfter(Instant done) const;

  void moveWindowsTo(Move move);
  [[nodiscard]] Move lastMove() const { return lastMove_; }

  /// If no evaluation can come before the next closing after `done`, moves the windows there already.
  bool moveWindowsAhead(Instant done);

  /// Whether all time windows are empty, and all windows hold what they held at the last evaluation.
  [[nodiscard]] bool isQuiet() const;
  void noteEvaluation();

  /// The latest of the steps' first multiples at or after the time.
  [[nodiscard]] Instant closingAfter(Instant time) const;

private:
  [[nodiscard]] Instant firstClosingFrom(Instant time) const;

  struct Watched {
    Window* window;
    Window::Content evaluated;
  };

  std::vector<Watched> windows_;
  std::vector<Duration> steps_;
  Move lastMove_;
  bool isPeriodic_;
  bool onlyCloses_;
};

}  // namespace weir
