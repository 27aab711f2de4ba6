#include "server/runtime/thread_pool.hpp"

#include <algorithm>

#include "server/runtime/task.hpp"

namespace weir::server {

bool ThreadPool::Entrance::await_ready() const {
  return std::ranges::find(pool->ids_, std::this_thread::get_id()) != pool->ids_.end();
}

void ThreadPool::Entrance::await_resume() const {
  if (pool->stopping_) throw Stopping();
}

ThreadPool::ThreadPool(std::size_t threads) {
  try {
    while (threads_.size() < threads) ids_.push_back(threads_.emplace_back([this] { work(); }).get_id());
  } catch (...) {
    stop();
    throw;
  }
}

bool ThreadPool::post(std::function<void()> job) {
  {
    const std::lock_guard lock(mutex_);
    if (stopping_) return false;
    jobs_.push_back(std::move(job));
  }
  posted_.notify_one();
  return true;
}

void ThreadPool::stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  posted_.notify_all();
  for (std::thread& thread : threads_) thread.join();
  threads_.clear();
}

void ThreadPool::work() {
  while (true) {
    std::unique_lock lock(mutex_);
    posted_.wait(lock, [this] { return stopping_ || !jobs_.empty(); });
    if (jobs_.empty()) return;
    const std::function<void()> job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    job();
  }
}

}  // namespace weir::server
