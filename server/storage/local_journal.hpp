#pragma once

#include <atomic>
#include <chrono>

#include "server/results/logs.hpp"
#include "server/storage/journal.hpp"

namespace weir::server {

/// Keeps the data folder in step with the engine, or with --memory nothing.
///
/// The engine runs ahead of the disk. All that it does during one commit goes into the next. If a commit fails, the
/// engine is replaced by one made from the disk.
class LocalJournal final : public Journal {
public:
  /// Locks the folder. Throws std::runtime_error.
  LocalJournal(const config::Settings& settings, ReportLogs& logs, IdempotencyKeys& keys, Registry& registry, Log& log);

  void recover(EngineOptions options, Hooks hooks) override;
  Engine& engine() override { return *engine_; }
  Saving saved() override { return {this, storage_.isDurable()}; }

  /// It waits only if some are not yet saved.
  Saving published() override;

  Saving deliver(std::shared_ptr<const Input> input, InputOutcome& outcome) override;

  /// Finishes the commit that has ended, and starts the next if one is due.
  void step(bool isInsideAnswer) override;

  bool tick() override;
  [[nodiscard]] bool mustRollBack() const override { return mustRollBack_; }
  void rollBack() override;
  void requireWritable() const override;
  void stop(bool isWhole) override;
  [[nodiscard]] Health health() const override { return isFull_ ? Health::CannotWrite : Health::Ok; }
  [[nodiscard]] Storage::Figures figures() const override { return storage_.figures(); }

private:
  using Tasks = std::vector<std::coroutine_handle<>>;

  struct Flight {
    Tasks tasks;
    ReportLogs::News news;
    bool isProbe = false;
  };

  void suspend(std::coroutine_handle<> task, std::uint64_t /*ticket*/) override { next_.push_back(task); }
  void conclude(std::uint64_t ticket) override;
  void openFolder(std::function<void()> wake);
  void restoreEngine();
  void writeEarly(const std::string& stream);
  void beginCommit();
  void beginProbe();
  void endCommit(const std::exception_ptr& error);
  void noteFailure(const std::exception_ptr& error);
  void resume(const Tasks& tasks, std::exception_ptr error);

  Storage storage_;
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
  std::atomic<bool> isFull_ = false;  ///< From a failed commit until one succeeds.
  std::string cause_;
  std::chrono::steady_clock::time_point nextProbe_;
};

}  // namespace weir::server
