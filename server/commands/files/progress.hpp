#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>
#include <utility>

#include "engine/stream/instant.hpp"
#include "grammar/input_error.hpp"

namespace weir {

/// A line on standard error that tells how far a command is. It appears after a second, only on a terminal, and is gone
/// at the end. While it lives, all output must go through `print` or `aside`. Any thread may call it.
class Progress {
public:
  explicit Progress(bool wanted);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  [[nodiscard]] bool isShown() const { return painter_.joinable(); }

  /// Says what goes on from now, and forgets the share.
  void begin(std::string_view activity);

  /// How much of the activity is done, from 0 to 1.
  void noteShare(std::optional<double> share);

  /// Without a share, the time that was last noted gives one within this span.
  void noteSpan(Instant first, Instant last);

  void noteTime(Instant time) { time_.store(time, std::memory_order_relaxed); }
  void noteElements(std::uint64_t total) { elements_.store(total, std::memory_order_relaxed); }
  void noteReports(std::uint64_t total) { reports_.store(total, std::memory_order_relaxed); }

  /// Runs `write`, which writes whole lines to standard error, while the line is off the screen.
  template <class Write>
  void aside(const Write& write) {
    const std::lock_guard lock(mutex_);
    erase();
    write();
  }

  /// As printWarning.
  void warn(std::string_view file, std::string_view text, Position position = {});

  /// As writeStandardOutput, for whole lines.
  void print(std::string_view text);

private:
  void paintUntil(const std::stop_token& stop);
  [[nodiscard]] std::string describe(std::chrono::seconds elapsed) const;
  void erase();

  std::atomic<Instant> time_{Instant::min()};
  std::atomic<std::uint64_t> elements_{0};
  std::atomic<std::uint64_t> reports_{0};

  std::mutex mutex_;  ///< For the terminal, and for what follows.
  std::string activity_;
  std::optional<double> share_;
  std::optional<std::pair<Instant, Instant>> span_;
  bool isOnScreen_ = false;
  bool hasYielded_ = false;
  std::jthread painter_;
};

}  // namespace weir
