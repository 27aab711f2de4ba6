#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

namespace weir {

/// Counts work, and now and then calls a checkpoint and the work's overseer. Either may throw to end the work.
class Watchdog {
public:
  class Overseer {
  public:
    virtual ~Overseer() = default;

    /// Must call `checkpoint`.
    virtual void check(const std::function<void()>& checkpoint) = 0;
  };

  explicit Watchdog(std::function<void()> checkpoint) : checkpoint_(checkpoint ? std::move(checkpoint) : [] {}) {}

  void spend(std::size_t rows) {
    spent_ += rows;
    if (spent_ < nextCheck_) return;
    nextCheck_ = spent_ + interval;
    overseer_ ? overseer_->check(checkpoint_) : checkpoint_();
  }

  [[nodiscard]] std::uint64_t spent() const { return spent_; }

  /// Returns the one that it replaces.
  Overseer* appoint(Overseer* overseer) { return std::exchange(overseer_, overseer); }

private:
  static constexpr std::size_t interval = 16384;

  std::function<void()> checkpoint_;
  Overseer* overseer_ = nullptr;
  std::uint64_t spent_ = 0;
  std::uint64_t nextCheck_ = interval;
};

}  // namespace weir
