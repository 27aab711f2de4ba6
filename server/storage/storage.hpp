#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <thread>

#include "config/settings.hpp"
#include "server/storage/data_folder.hpp"
#include "server/storage/database.hpp"

namespace weir::server {

/// The data folder, and the thread that writes to it, one commit at a time. With --memory it has neither.
class Storage {
public:
  struct Figures {
    std::uint64_t bytes = 0;
    std::uint64_t commits = 0;
    std::uint64_t failedCommits = 0;
    double commitSeconds = 0;
    bool isFull = false;  ///< The last commit failed.
  };

  /// Locks the folder. Throws std::runtime_error.
  explicit Storage(const config::Settings& settings);

  /// For a cache, whose last commits may be lost with the machine's power.
  explicit Storage(std::filesystem::path folder);
  ~Storage();

  [[nodiscard]] bool isDurable() const { return lock_.has_value(); }
  [[nodiscard]] const DataFolder& folder() const { return folder_; }

  /// For any thread.
  [[nodiscard]] Figures figures() const;

  // The rest is for the engine's thread.

  /// Sets the database up, or checks all of it. Throws DamagedError and StorageError.
  void open(const std::function<void()>& checkpoint);
  RecordSource& records() { return *reader_; }

  /// Call once the records have proved whole. `onOutcome` is called on the writing thread.
  void beginWriting(std::function<void()> onOutcome);

  /// The last commit's outcome must have been taken.
  void commit(Edits edits) { submit({std::move(edits), false}); }

  /// Makes edits by themselves, ahead of the next commit, which fails if they do.
  void writeEarly(Edits edits) { submit({std::move(edits), true}); }

  /// None while the commit goes on, and then null or its error.
  std::optional<std::exception_ptr> takeOutcome(bool wait);

private:
  struct Job {
    Edits edits;
    bool isEarly = false;
  };

  void submit(Job job);
  void work();
  void write(Job job, bool wasFull);

  DataFolder folder_;
  bool syncsEachCommit_;
  std::optional<FolderLock> lock_;
  std::optional<Database> writer_;
  std::optional<Database> reader_;  // It closes first, so that the writer can fold the log into the database.
  std::uint64_t lastCommit_ = 0;
  std::function<void()> onOutcome_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Job> jobs_;
  std::optional<std::exception_ptr> outcome_;
  Figures figures_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace weir::server
