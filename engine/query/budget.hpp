#pragma once

#include "engine/errors.hpp"
#include "engine/plan/pipeline.hpp"

namespace weir {

/// Holds one query to the limits on its time and memory, by throwing LimitError.
class Budget final : private Watchdog::Overseer {
public:
  enum class Kind { OneShot, Continuous };

  /// While it lives, the engine's work is this query's.
  class Shift {
  public:
    explicit Shift(Budget& budget);
    ~Shift();
    Shift(const Shift&) = delete;
    Shift& operator=(const Shift&) = delete;

  private:
    Budget& budget_;
    Watchdog::Overseer* relieved_;
    Duration start_;
  };

  /// `measure` gives the bytes that the query holds.
  Budget(std::function<std::size_t()> measure, const Resources& resources, Kind kind)
      : measure_(std::move(measure)), resources_(resources), kind_(kind) {}

  /// Shared work may take the memory of all that have shared it at one time: a leaver's rows stay until they expire.
  void allowFor(std::size_t sharers) { sharers_ = std::max(sharers_, sharers); }

  /// Starts the time of an evaluation, and the count of the terms that it makes.
  void beginPass() {
    passStart_.reset();
    termBytesBefore_ = resources_.dictionary.termBytes();
  }

  /// `heldElsewhere` is memory that only this query keeps from being freed.
  void checkMemory(std::size_t heldElsewhere = 0);

  [[nodiscard]] Duration timeSpent() const { return timeSpent_; }

private:
  void check(const std::function<void()>& checkpoint) override;
  void checkTime();
  void countWork();
  [[nodiscard]] Duration stopwatch() const;

  std::function<std::size_t()> measure_;
  Resources resources_;
  Kind kind_;
  std::size_t sharers_ = 1;
  std::optional<Duration> passStart_;
  Duration timeSpent_{};
  std::size_t termBytesBefore_ = 0;
  std::size_t stateBytes_ = 0;
  std::uint64_t workCounted_ = 0;
  std::uint64_t workSinceMeasuring_ = 0;
};

/// For a query that must give way when the process is short of memory.
LimitError shortageError(std::size_t bytes);

}  // namespace weir
