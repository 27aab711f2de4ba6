#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>

#include "config/settings.hpp"

namespace weir::server {

/// The time that the sender of a body has in hand. It runs down while the server waits for bytes, and each byte buys
/// some back, up to idle-timeout. So a trickle ends, and the time for which the server holds a sender back is free.
class Pace {
public:
  using Clock = std::chrono::steady_clock;

  explicit Pace(const config::Settings& settings)
      : most_(settings.idleTimeout), bytesPerSecond_(static_cast<double>(settings.minUploadRate)) {}

  void restart() { inHand_ = most_; }

  /// Returns how long the read may take.
  config::Duration beginRead() {
    deadline_ = Clock::now() + inHand_;
    return inHand_;
  }

  void endRead(std::size_t bytes) {
    const std::chrono::duration<double> bought(static_cast<double>(bytes) / bytesPerSecond_);
    inHand_ = std::min(most_, deadline_ - Clock::now() + std::chrono::duration_cast<config::Duration>(bought));
  }

  /// Of the last read that began.
  [[nodiscard]] Clock::time_point deadline() const { return deadline_; }

private:
  config::Duration most_;
  double bytesPerSecond_;
  config::Duration inHand_ = most_;
  Clock::time_point deadline_;
};

}  // namespace weir::server
