#pragma once

#include <chrono>
#include <condition_variable>
#include <coroutine>
#include <deque>
#include <mutex>
#include <stdexcept>

namespace weir::server {

/// The server cannot take more now, and the sender should try again.
class Overloaded : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The tasks that wait for the engine, with a bound on the input that they bring.
class JobQueue {
public:
  using Clock = std::chrono::steady_clock;

  struct Job {
    std::coroutine_handle<> task;
    std::size_t bytes = 0;
    bool runsAlone = false;  ///< It may not run inside a one-shot query's checkpoint.
    bool isPatient = false;  ///< It waits for room however long that takes.
  };

  JobQueue(std::size_t maxBytes, Clock::duration patience) : maxBytes_(maxBytes), patience_(patience) {}

  /// Blocks while there is no room. Throws Overloaded and Stopping.
  void push(const Job& job);

  /// Null at the deadline, after a `wake`, and once closed and empty.
  std::coroutine_handle<> pop(Clock::time_point deadline);

  /// The first task that need not run alone, if there is one.
  std::coroutine_handle<> popCompanion();

  void wake();
  void close();

private:
  std::coroutine_handle<> take(const std::deque<Job>::iterator& job);

  const std::size_t maxBytes_;
  const Clock::duration patience_;
  std::mutex mutex_;
  std::condition_variable pushed_;
  std::condition_variable popped_;
  std::deque<Job> jobs_;
  std::size_t bytes_ = 0;
  Clock::time_point fullSince_;
  bool isWoken_ = false;
  bool isClosed_ = false;
};

}  // namespace weir::server
