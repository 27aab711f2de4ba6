#pragma once

// A checkpoint is all the records of one node's cache, in JetStream. It stands for the log up to its position.

#include <atomic>
#include <filesystem>
#include <thread>

#include "engine/saved/records.hpp"
#include "server/cluster/catching_up.hpp"
#include "server/jetstream/jetstream.hpp"

namespace weir::server::cluster {

/// A cluster starts from a checkpoint too: an empty one, or a single server's database, if one is given. This makes it,
/// unless another node has, and returns whether it did. Throws JetStreamError, StorageError and DamagedError.
bool makeFirstCheckpoint(JetStream& jetStream, const std::string& logId,
                         const std::optional<std::filesystem::path>& database);

/// Gives the last checkpoint to `commit` in portions, the record of its position in the last. Throws JetStreamError.
void fetchCheckpoint(JetStream& jetStream, const std::string& logId, const std::function<void(Edits)>& commit);

/// Makes a checkpoint whenever the log has grown enough, and purges what that replaces, on a thread of its own.
class Checkpointer {
public:
  struct Options {
    std::string logId;
    std::filesystem::path database;
    std::size_t interval = 0;  ///< The least weight of log between two.
  };

  Checkpointer(JetStream& jetStream, Options options, Log& log);

  /// Only the coordinator's does anything. `weight` is the log's at the cache's position, and `needed` the position
  /// after which some member has yet to read.
  void note(bool isCoordinator, std::uint64_t weight, std::uint64_t needed);

  /// The position of the last one; 0 if there is none.
  [[nodiscard]] std::uint64_t position() const { return position_; }

private:
  void work(const std::stop_token& stop);
  void round(const std::stop_token& stop);

  JetStream& jetStream_;
  const Options options_;
  Log& log_;
  std::atomic<bool> isCoordinator_ = false;
  std::atomic<std::uint64_t> weight_ = 0;
  std::atomic<std::uint64_t> needed_ = 0;
  std::atomic<std::uint64_t> position_ = 0;
  std::uint64_t purged_ = 0;
  CatchUpWatch watch_;
  std::jthread thread_;
};

}  // namespace weir::server::cluster
