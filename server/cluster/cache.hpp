#pragma once

#include "server/cluster/progress.hpp"
#include "server/jetstream/jetstream.hpp"
#include "server/storage/storage.hpp"

namespace weir::server::cluster {

/// A node's own disk: the records of the cluster at some position in its log. It spares a restart the download, and
/// keeps old elements out of memory. Whatever is wrong with it, it is made anew from JetStream.
class Cache {
public:
  /// Locks the data folder. Throws std::runtime_error.
  Cache(const config::Settings& settings, Log& log);

  /// Makes it hold a position from which the log can be read. Throws JetStreamError and StorageError.
  Progress open(JetStream& jetStream, const std::function<void()>& checkpoint, std::function<void()> onCommit);

  /// The next `open` starts from nothing.
  void condemn() { isCondemned_ = true; }

  /// These are for after `open`.
  Storage& storage() { return *storage_; }

  /// For any thread.
  [[nodiscard]] Storage::Figures figures() const;

  /// The last session that used this folder, which has ended since this process has the lock.
  [[nodiscard]] std::optional<Session> lastSession() const;
  void noteSession(Session session) const;

private:
  void foundCluster(JetStream& jetStream, const std::string& logId);
  void reopen(bool wipes, const std::function<void()>& checkpoint);

  DataFolder folder_;
  std::optional<FolderLock> lock_;
  std::optional<std::filesystem::path> singleData_;  ///< Until it has been offered to the cluster.
  Log& log_;
  std::function<void()> onCommit_;
  bool isCondemned_ = false;
  mutable std::mutex mutex_;  // For `figures`.
  std::optional<Storage> storage_;
};

}  // namespace weir::server::cluster
