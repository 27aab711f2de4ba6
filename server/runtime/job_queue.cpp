#include "server/runtime/job_queue.hpp"

#include <algorithm>

#include "server/runtime/task.hpp"

namespace weir::server {

void JobQueue::push(const Job& job) {
  {
    std::unique_lock lock(mutex_);
    const auto mayEnter = [&] { return isClosed_ || job.bytes == 0 || bytes_ + bytesUnderWay_ < maxBytes_; };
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

JobQueue::Job JobQueue::take(const std::deque<Job>::iterator& job) {
  if (job == jobs_.end()) return {};
  const Job taken = *job;
  bytes_ -= job->bytes;
  jobs_.erase(job);
  popped_.notify_all();
  return taken;
}

JobQueue::Job JobQueue::pop(Clock::time_point deadline, bool skipsAnswers) {
  const auto next = [&] {
    return std::ranges::find_if(jobs_, [&](const Job& job) { return !skipsAnswers || job.access != Access::Answers; });
  };
  std::unique_lock lock(mutex_);
  pushed_.wait_until(lock, deadline, [&] { return isClosed_ || isWoken_ || next() != jobs_.end(); });
  isWoken_ = false;
  return take(next());
}

JobQueue::Job JobQueue::popCompanion() {
  const std::lock_guard lock(mutex_);
  return take(std::ranges::find(jobs_, false, &Job::runsAlone));
}

void JobQueue::noteUnderWay(std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(bytesUnderWay_, bytes) > bytes) popped_.notify_all();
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
