#include "server/runtime/job_queue.hpp"

#include <algorithm>

#include "server/runtime/task.hpp"

namespace weir::server {

void JobQueue::push(const Job& job) {
  {
    std::unique_lock lock(mutex_);
    const auto mayEnter = [&] { return isClosed_ || job.bytes == 0 || bytes_ < maxBytes_; };
    if (job.isPatient) popped_.wait(lock, mayEnter);
    // Those who queued for a worker behind a sender that gave up have waited as long.
    if (!popped_.wait_until(lock, fullSince_ + patience_, mayEnter)) {
      throw Overloaded("the engine is behind, and its queue has stayed full for the setting overload-timeout");
    }
    if (isClosed_) throw Stopping();
    jobs_.push_back(job);
    bytes_ += job.bytes;
    if (job.bytes != 0) fullSince_ = Clock::now();
  }
  pushed_.notify_one();
}

std::coroutine_handle<> JobQueue::take(const std::deque<Job>::iterator& job) {
  if (job == jobs_.end()) return {};
  const std::coroutine_handle<> task = job->task;
  bytes_ -= job->bytes;
  jobs_.erase(job);
  popped_.notify_all();
  return task;
}

std::coroutine_handle<> JobQueue::pop(Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  pushed_.wait_until(lock, deadline, [this] { return isClosed_ || isWoken_ || !jobs_.empty(); });
  isWoken_ = false;
  return take(jobs_.begin());
}

std::coroutine_handle<> JobQueue::popCompanion() {
  const std::lock_guard lock(mutex_);
  return take(std::ranges::find(jobs_, false, &Job::runsAlone));
}

void JobQueue::wake() {
  const std::lock_guard lock(mutex_);
  isWoken_ = true;
  pushed_.notify_one();
}

void JobQueue::close() {
  const std::lock_guard lock(mutex_);
  isClosed_ = true;
  pushed_.notify_all();
  popped_.notify_all();
}

}  // namespace weir::server
