#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>

namespace weir::server::cluster {

using Steady = std::chrono::steady_clock;

/// Between two tries at what JetStream has not done.
inline constexpr std::chrono::milliseconds retryPause(100);

/// Returns whether the thread is to go on.
inline bool pause(const std::stop_token& stop, Steady::duration duration) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, stop, duration, [] { return false; });
  return !stop.stop_requested();
}

}  // namespace weir::server::cluster
