#pragma once

#include <chrono>
#include <cstddef>
#include <optional>

namespace weir::server {

/// Compares the process's resident memory with its limit. For one thread.
class MemoryGauge {
public:
  /// With no limit given, it takes most of what the machine, the control group and `ulimit -v` allow.
  explicit MemoryGauge(std::optional<std::size_t> limit);

  [[nodiscard]] std::size_t limit() const { return limit_; }

  /// It may be some milliseconds out of date.
  bool isShort();

private:
  std::size_t limit_;
  bool isShort_ = false;
  std::chrono::steady_clock::time_point nextReading_;
};

/// By default each thread's heap keeps twice the largest block that it has had, and no shortage gets that back. On a
/// node, a large message passes through many threads.
void giveLargeBlocksBack();

}  // namespace weir::server
