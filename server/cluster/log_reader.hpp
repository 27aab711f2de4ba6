#pragma once

#include <deque>
#include <functional>
#include <thread>

#include "server/cluster/pause.hpp"
#include "server/jetstream/jetstream.hpp"

namespace weir::server::cluster {

/// Reads the log from a position on, on a thread of its own, a little ahead of the engine.
class LogReader {
public:
  LogReader(JetStream& jetStream, std::string logId, std::uint64_t after, std::function<void()> onNews, Log& log);

  /// The next message, if it has come.
  std::optional<std::string> take();

  /// Why the log cannot be followed from here, once that is so and all before has been taken.
  [[nodiscard]] std::optional<std::string> loss() const;

private:
  void work(const std::stop_token& stop);
  [[nodiscard]] std::optional<std::string> findLoss();

  JetStream& jetStream_;
  const std::string logId_;
  std::uint64_t next_;
  std::function<void()> onNews_;
  Log& log_;
  mutable std::mutex mutex_;
  std::condition_variable_any taken_;
  std::deque<std::string> messages_;
  std::size_t bytes_ = 0;
  std::optional<std::string> loss_;
  std::jthread thread_;
};

}  // namespace weir::server::cluster
