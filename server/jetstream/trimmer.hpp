#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "server/jetstream/api.hpp"

namespace weir::server::nats {

/// Drops a stream's oldest messages. Where a purge is not safe (see `hasFragileReplicas`), it deletes them one by one.
class Trimmer {
public:
  Trimmer(Link& link, const Stream& stream) : api_(link), stream_(stream) {}

  /// Deletions that do not fit into the call's time go on after it, until they are done or JetStream fails.
  void dropBefore(std::uint64_t sequence);

private:
  struct Job {
    std::uint64_t end = 0;
    std::string description;  ///< Has the log's id, which tells it from a log that is made anew.
  };

  void work(const std::stop_token& stop);

  /// Returns whether there may be more to delete.
  bool deleteSome(const Job& job);

  Api api_;
  const Stream& stream_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::optional<Job> job_;
  std::exception_ptr failure_;
  std::jthread thread_;
};

}  // namespace weir::server::nats
