#pragma once

#include <atomic>
#include <chrono>
#include <coroutine>

#include "engine/engine.hpp"
#include "server/results/logs.hpp"
#include "server/routes/idempotency.hpp"
#include "server/storage/registry.hpp"
#include "server/storage/storage.hpp"

namespace weir::server {

/// Owns the engine, and keeps the data folder in step with it. It lives on the engine's thread.
///
/// The engine runs ahead of the disk. All that it does during one commit goes into the next, and neither a reply nor
/// a report gets out before its commit. If a commit fails, the engine is replaced by one made from the disk.
class Committer {
public:
  struct Saving {
    Committer* committer;
    bool waits;

    [[nodiscard]] bool await_ready() const { return !waits; }
    void await_suspend(std::coroutine_handle<> task) const { committer->next_.push_back(task); }
    void await_resume() const;
  };

  Committer(Storage& storage, ReportLogs& logs, IdempotencyKeys& keys, Registry& registry, Log& log)
      : storage_(storage), logs_(logs), keys_(keys), registry_(registry), log_(log) {}

  /// Makes the engine from what is saved. `wake` asks for a `step`, from another thread.
  void recover(EngineOptions options, std::function<void()> wake);

  Engine& engine() { return *engine_; }

  /// Awaiting this waits until all that the engine has done is saved, or throws because it has been undone.
  Saving saved() { return {this, storage_.isDurable()}; }

  /// The same for a task that has only read elements. It waits only if some are not yet saved.
  Saving published();

  /// Finishes the commit that has ended, and starts the next if one is due.
  void step();

  /// A commit has failed, so the engine is of no use until `rollBack`, which throws if it cannot be made again.
  [[nodiscard]] bool mustRollBack() const { return mustRollBack_; }
  void rollBack();

  /// For any thread. From a failed commit until one succeeds.
  [[nodiscard]] bool isFull() const { return isFull_; }
  void throwIfFull() const;

  /// Saves what is left if the engine `isWhole`, and ends every task that waits.
  void stop(bool isWhole);

private:
  using Tasks = std::vector<std::coroutine_handle<>>;

  struct Flight {
    Tasks tasks;
    ReportLogs::News news;
    bool isProbe = false;
  };

  void restoreEngine();
  void writeEarly(const std::string& stream);
  void beginCommit();
  void beginProbe();
  void endCommit(const std::exception_ptr& error);
  void noteFailure(const std::exception_ptr& error);
  void resume(const Tasks& tasks, std::exception_ptr error);

  Storage& storage_;
  ReportLogs& logs_;
  IdempotencyKeys& keys_;
  Registry& registry_;
  Log& log_;
  EngineOptions options_;
  std::optional<Engine> engine_;
  Tasks next_;
  std::optional<Flight> flight_;
  std::exception_ptr resumesWith_;
  bool mustRollBack_ = false;
  std::atomic<bool> isFull_ = false;
  std::string cause_;
  std::chrono::steady_clock::time_point nextProbe_;
};

}  // namespace weir::server
