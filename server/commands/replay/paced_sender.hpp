#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <unordered_set>

#include "engine/stream/stream_types.hpp"
#include "server/client/stream_client.hpp"
#include "server/commands/files/progress.hpp"

namespace weir {

/// Posts elements when their times come round, those that are due together in one request.
class PacedSender {
public:
  /// `speed` is recorded time over real time, and may be infinite. `file` is for messages.
  PacedSender(StreamClient& client, double speed, std::string file, Progress& progress);

  /// Waits until the element is due. It goes out with a later one, or at `flush`.
  void send(const StampedElement& element);
  void flush();

  [[nodiscard]] const FeedCounts& totals() const { return totals_; }

private:
  void waitUntilDue(Instant time);

  StreamClient& client_;
  double speed_;
  std::string file_;
  Progress& progress_;
  std::shared_ptr<const ReportHead> head_;
  std::optional<Instant> origin_;
  std::chrono::steady_clock::time_point start_;
  std::string request_;
  std::unordered_set<std::string> names_;  ///< Of the graphs in the request.
  std::uint64_t firstLine_ = 0;
  FeedCounts totals_;
};

}  // namespace weir
