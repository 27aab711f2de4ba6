#pragma once

#include <cstddef>
#include <functional>

namespace weir {

/// Counts work, and now and then calls a checkpoint, which may throw to end it.
class Watchdog {
public:
  explicit Watchdog(std::function<void()> checkpoint) : checkpoint_(std::move(checkpoint)) {}

  void spend(std::size_t rows) {
    spent_ += rows;
    if (spent_ < interval) return;
    spent_ = 0;
    if (checkpoint_) checkpoint_();
  }

private:
  static constexpr std::size_t interval = 16384;

  std::function<void()> checkpoint_;
  std::size_t spent_ = 0;
};

}  // namespace weir
