#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>

#include "server/jetstream/read_window.hpp"
#include "server/jetstream/stores.hpp"
#include "server/jetstream/subscription.hpp"

namespace weir::server::nats {

/// Reads the log without a consumer, which would be one more thing to fail over. At the log's end it listens to what
/// JetStream republishes. It asks the replicas for whatever does not come that way.
class LogReader {
public:
  LogReader(Link& link, const Names& names) : link_(link), names_(names) {}

  /// For one thread.
  std::optional<std::string> read(std::uint64_t sequence, std::chrono::milliseconds patience);

  /// Tells that the log has reached this number, so a replica without it is stale.
  void exists(std::uint64_t sequence);

  /// Drops what has come from a log with another id.
  void follow(const OpenedLog& log);

private:
  void attach(Clock::time_point deadline);
  void ask(const ReadWindow::Question& question);
  void receivePush(const Message& message);
  void receiveAnswer(const Message& message);
  [[nodiscard]] std::optional<std::uint64_t> sequenceOf(const Message& message) const;
  void update(const std::function<void()>& change);

  Link& link_;
  const Names& names_;

  std::mutex mutex_;
  std::condition_variable changed_;
  ReadWindow window_;
  std::uint64_t changes_ = 0;
  std::string id_;
  std::atomic<bool> asksOnlyLeader_ = false;

  // Only for the reading thread.
  Connection connection_;
  std::string inbox_;
  std::optional<Subscription> answers_;
  std::optional<Subscription> pushes_;
};

}  // namespace weir::server::nats
