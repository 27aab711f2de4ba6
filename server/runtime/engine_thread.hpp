#pragma once

#include <atomic>
#include <functional>
#include <thread>
#include <vector>

#include "server/results/logs.hpp"
#include "server/runtime/clock.hpp"
#include "server/runtime/job_queue.hpp"
#include "server/runtime/memory_gauge.hpp"
#include "server/storage/journal.hpp"

namespace weir::server {

/// The one thread that calls the engine. It runs tasks in the order in which they enter, and ticks between them.
/// During a one-shot query, tasks that only look or feed go ahead, so that streams keep their pace.
class EngineThread {
public:
  enum class Purpose {
    Look,
    Answer,
    Feed,
    FeedPatiently,
    Mark,     ///< A small Input, such as of progress, which is taken even when memory is short.
    Advance,  ///< A small change, which is made even then.
    Change,
    Free,       ///< Is tried even when memory or the disk is full.
    FreeQuery,  ///< The same, even if the query's node does not answer.
  };

  struct Entrance {
    EngineThread* thread;
    Purpose purpose;
    std::size_t bytes;

    static bool await_ready() { return false; }
    void await_suspend(std::coroutine_handle<> task) const;
    Engine& await_resume() const;
  };

  struct Pause {
    EngineThread* thread;

    static bool await_ready() { return false; }
    void await_suspend(std::coroutine_handle<> task) const { thread->paused_.push_back(task); }
    static void await_resume() {}
  };

  EngineThread(const config::Settings& settings, Journal& journal, ReportLogs& logs, Log& log);
  ~EngineThread() { stop(); }

  /// Recovers the saved state on the thread, and then calls `declare` and `onReady` there. Tasks wait until then. If
  /// the thread cannot go on, it calls `onFailure`, and `failure()` says why once it has stopped.
  void start(std::function<void()> declare, std::function<void()> onReady, std::function<void()> onFailure);
  [[nodiscard]] std::exception_ptr failure() const { return failure_; }
  [[nodiscard]] bool hasRecovered() const { return hasRecovered_; }

  /// Awaiting this moves a task to the thread and gives it the engine, until it next awaits. It throws Stopping,
  /// Overloaded, Unavailable or StorageError if the task cannot have its purpose now.
  ///
  /// With `bytes` of input it blocks the calling thread while the queue is full, which is what slows senders down, so
  /// that is not for the event loop.
  Entrance enter(Purpose purpose = Purpose::Look, std::size_t bytes = 0) { return {this, purpose, bytes}; }

  /// For a task on this thread that waits for something to happen. After awaiting this, it must enter again.
  Pause nextTick() { return {this}; }

  /// `listener` is called after each tick, which may be inside a one-shot query. Set it before the thread starts.
  void afterEachTick(std::function<void(Engine&)> listener) { afterTick_ = std::move(listener); }

  [[nodiscard]] bool isCurrent() const { return id_ == std::this_thread::get_id(); }

  /// Engine::answer, with room for other tasks. For a task that entered to answer.
  Report answer(const ast::Query& query, std::vector<ast::Warning>& warnings, const RemoteAnswers* answers = nullptr);

  /// Makes the work in hand, and every task from now on, end with Stopping.
  void interrupt();

  /// Interrupts, and joins the thread.
  void stop();

private:
  using Clock = JobQueue::Clock;

  void work(const std::function<void()>& declare, const std::function<void()>& onReady);
  void checkpoint();
  void afterTask(bool isInsideAnswer);
  void tick();
  void watchMemory();
  void resumePaused();
  void turnAway();

  const config::Settings& settings_;
  Journal& journal_;
  ReportLogs& logs_;
  Log& log_;
  JobQueue jobs_;
  MemoryGauge memory_;
  std::vector<std::coroutine_handle<>> paused_;
  std::function<void(Engine&)> afterTick_;
  Clock::time_point nextTick_;
  Clock::time_point nextRelief_;
  bool wasShortOfMemory_ = false;
  bool hasWorkAside_ = false;
  bool makesRoom_ = false;
  bool wasCutShort_ = false;
  std::exception_ptr failure_;
  std::atomic<bool> hasRecovered_ = false;
  std::atomic<bool> stopping_ = false;
  std::atomic<std::thread::id> id_;
  std::thread thread_;
};

}  // namespace weir::server
