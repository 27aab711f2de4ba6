#pragma once

#include <atomic>
#include <condition_variable>
#include <coroutine>
#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace weir::server {

class ThreadPool {
public:
  struct Entrance {
    ThreadPool* pool;

    /// A task that is on the pool keeps its thread. Else every compressed body that waits would be unpacked before the
    /// first is parsed.
    [[nodiscard]] bool await_ready() const;
    [[nodiscard]] bool await_suspend(std::coroutine_handle<> task) const { return pool->post(task); }
    void await_resume() const;
  };

  explicit ThreadPool(std::size_t threads);
  ~ThreadPool() { stop(); }

  /// The job must not throw. Returns false, and drops it, once the pool has stopped.
  bool post(std::function<void()> job);

  /// Awaiting this moves a task to the pool, or throws Stopping.
  Entrance enter() { return {this}; }

  /// Runs the jobs that are left, and joins the threads.
  void stop();

private:
  void work();

  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<std::function<void()>> jobs_;
  std::atomic<bool> stopping_ = false;
  std::vector<std::thread> threads_;
  std::vector<std::thread::id> ids_;  ///< Unlike the threads, these stay as they are while the pool stops.
};

}  // namespace weir::server
