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

/// What a task may do to the engine, beside giving it input.
enum class Access {
  Reads,
  Answers,  ///< It reads for long.
  Changes,
  Rescues,  ///< It deletes a query, which must be possible even if that query keeps its node from answering.
};

/// The tasks that wait for the engine, with a bound on the input that they bring.
class JobQueue {
public:
  using Clock = std::chrono::steady_clock;

  struct Job {
    std::coroutine_handle<> task;
    std::size_t bytes = 0;
    Access access = Access::Reads;
    bool runsAlone = false;  ///< It may not run inside a one-shot query's checkpoint.
    bool isPatient = false;  ///< It waits for room however long that takes.
  };

  JobQueue(std::size_t maxBytes, Clock::duration patience) : maxBytes_(maxBytes), patience_(patience) {}

  /// Blocks while there is no room. Throws Overloaded and Stopping.
  void push(const Job& job);

  /// One without a task at the deadline, after a `wake`, and once closed and empty.
  Job pop(Clock::time_point deadline, bool skipsAnswers = false);

  /// The first task that need not run alone, if there is one.
  Job popCompanion();

  /// Input that has left the queue, and is not yet applied, takes room as well.
  void noteUnderWay(std::size_t bytes);

  void wake();
  void close();

private:
  Job take(const std::deque<Job>::iterator& job);

  const std::size_t maxBytes_;
  const Clock::duration patience_;
  std::mutex mutex_;
  std::condition_variable pushed_;
  std::condition_variable popped_;
  std::deque<Job> jobs_;
  std::size_t bytes_ = 0;
  std::size_t bytesUnderWay_ = 0;
  Clock::time_point fullSince_;
  bool isWoken_ = false;
  bool isClosed_ = false;
};

}  // namespace weir::server
