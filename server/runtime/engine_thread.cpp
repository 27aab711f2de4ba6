#include "server/runtime/engine_thread.hpp"

#include "server/runtime/task.hpp"

namespace weir::server {
namespace {

using SteadyClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds tickInterval(5);

}  // namespace

Instant wallClock() {
  return std::chrono::time_point_cast<Duration>(std::chrono::system_clock::now());
}

Engine& EngineThread::Entrance::await_resume() const {
  thread->throwIfStopping();
  return thread->engine_;
}

EngineThread::EngineThread(EngineOptions options, EngineListener& listener,
                           std::function<void(const Engine&)> afterWork, std::size_t maxQueuedBytes, Log& log)
    : log_(log),
      afterWork_(std::move(afterWork)),
      maxQueuedBytes_(maxQueuedBytes),
      engine_(withCheckpoint(std::move(options)), listener),
      thread_([this] { work(); }) {}

EngineOptions EngineThread::withCheckpoint(EngineOptions options) {
  options.checkpoint = [this] { throwIfStopping(); };
  return options;
}

void EngineThread::throwIfStopping() const {
  if (stopping_) throw Stopping();
}

void EngineThread::interrupt() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  pushed_.notify_all();
  popped_.notify_all();
}

void EngineThread::stop() {
  interrupt();
  if (thread_.joinable()) thread_.join();
}

bool EngineThread::push(Job job) {
  {
    std::unique_lock lock(mutex_);
    popped_.wait(lock, [&] { return stopping_ || job.bytes == 0 || queuedBytes_ < maxQueuedBytes_; });
    if (stopping_) return false;
    queuedBytes_ += job.bytes;
    jobs_.push_back(job);
  }
  pushed_.notify_one();
  return true;
}

std::coroutine_handle<> EngineThread::pop(SteadyClock::time_point deadline) {
  std::unique_lock lock(mutex_);
  pushed_.wait_until(lock, deadline, [this] { return stopping_ || !jobs_.empty(); });
  if (jobs_.empty()) return {};
  const Job job = jobs_.front();
  jobs_.pop_front();
  queuedBytes_ -= job.bytes;
  popped_.notify_all();
  return job.task;
}

void EngineThread::work() {
  SteadyClock::time_point nextTick = SteadyClock::now();
  while (!stopping_) {
    if (const auto task = pop(nextTick)) {
      task.resume();
      guarded([this] { afterWork_(engine_); });
    }
    if (stopping_ || SteadyClock::now() < nextTick) continue;
    guarded([this] {
      engine_.tick(wallClock());
      afterWork_(engine_);
    });
    nextTick = SteadyClock::now() + tickInterval;
  }
  while (const auto task = pop(nextTick)) task.resume();
}

void EngineThread::guarded(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    if (!stopping_) log_.error(std::string("the engine failed between requests: ") + error.what());
  }
}

}  // namespace weir::server
