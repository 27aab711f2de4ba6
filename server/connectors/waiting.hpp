#pragma once

// The ways in which a connector's thread blocks. Each ends with Stopping when the connector is told to stop.

#include <chrono>
#include <functional>
#include <memory>
#include <stop_token>

namespace weir::server {

/// Lets other threads wake one that sleeps, or that waits for a socket.
class Bell {
public:
  explicit Bell(std::stop_token stop);

  /// For any thread, even after the bell has gone.
  [[nodiscard]] std::function<void()> ringer() const;

  /// Waits for a ring, the time, or poll's `events` on the socket, and returns those that have come.
  short wait(std::chrono::milliseconds longest, int socket = -1, short events = 0);

  /// Runs a call that cannot be interrupted, such as a look-up of a name, on a thread of its own, and throws what it
  /// throws. The call may be left behind, so it must own all that it uses.
  void runAside(std::function<void()> call);

private:
  struct Counter;

  std::shared_ptr<Counter> counter_;
  std::stop_token stop_;
  std::stop_callback<std::function<void()>> onStop_;
};

/// Pauses that double, from a tenth of a second to half a minute.
class Backoff {
public:
  void sleep(const std::stop_token& stop);
  void reset() { next_ = shortest; }

private:
  static constexpr std::chrono::milliseconds shortest{100};
  static constexpr std::chrono::milliseconds longest{30'000};

  std::chrono::milliseconds next_ = shortest;
};

}  // namespace weir::server
