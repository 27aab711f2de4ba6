#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <coroutine>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "engine/engine.hpp"
#include "server/runtime/log.hpp"

namespace weir::server {

Instant wallClock();

/// The one thread that calls the engine. It runs tasks in the order in which they enter, and ticks between them.
class EngineThread {
public:
  struct Entrance {
    EngineThread* thread;
    std::size_t bytes;

    static bool await_ready() { return false; }
    [[nodiscard]] bool await_suspend(std::coroutine_handle<> task) const { return thread->push({task, bytes}); }
    Engine& await_resume() const;
  };

  /// `afterWork` is called on the thread after each task and tick.
  EngineThread(EngineOptions options, EngineListener& listener, std::function<void(const Engine&)> afterWork,
               std::size_t maxQueuedBytes, Log& log);
  ~EngineThread() { stop(); }

  /// Awaiting this moves a task to the thread and gives it the engine, or throws Stopping.
  Entrance enter() { return {this, 0}; }

  /// The same for a task that brings input. It blocks the calling thread while the queue is full, which is what
  /// slows senders down, so it is not for the event loop.
  Entrance enterWith(std::size_t bytes) { return {this, bytes}; }

  /// Makes the work in hand, and every task from now on, end with Stopping.
  void interrupt();

  /// Interrupts, and joins the thread.
  void stop();

private:
  struct Job {
    std::coroutine_handle<> task;
    std::size_t bytes = 0;
  };

  EngineOptions withCheckpoint(EngineOptions options);
  void throwIfStopping() const;
  bool push(Job job);
  std::coroutine_handle<> pop(std::chrono::steady_clock::time_point deadline);
  void work();
  void guarded(const std::function<void()>& action);

  Log& log_;
  std::function<void(const Engine&)> afterWork_;
  std::size_t maxQueuedBytes_;
  std::mutex mutex_;
  std::condition_variable pushed_;
  std::condition_variable popped_;
  std::deque<Job> jobs_;
  std::size_t queuedBytes_ = 0;
  std::atomic<bool> stopping_ = false;
  Engine engine_;
  std::thread thread_;
};

}  // namespace weir::server
