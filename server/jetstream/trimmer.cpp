#include "server/jetstream/trimmer.hpp"

#include <algorithm>
#include <utility>

namespace weir::server::nats {
namespace {

constexpr std::uint64_t batchSize = 128;

std::string descriptionIn(const nlohmann::json& info) {
  return info.value("config", nlohmann::json::object()).value("description", "");
}

}  // namespace

void Trimmer::dropBefore(std::uint64_t sequence) {
  const Clock::time_point deadline = callDeadline();
  const nlohmann::json info = api_.info(stream_, deadline);
  const JetStream::Extent extent = extentIn(info);
  const std::uint64_t end = std::min(sequence, extent.last + 1);
  if (end <= extent.first) return;
  if (!hasFragileReplicas(info.value("config", nlohmann::json::object()))) return api_.purge(stream_, end, deadline);

  std::unique_lock lock(mutex_);
  if (!thread_.joinable()) thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
  const std::string description = descriptionIn(info);
  job_ = Job{job_ && job_->description == description ? std::max(end, job_->end) : end, description};
  failure_ = nullptr;
  changed_.notify_all();
  changed_.wait_until(lock, deadline, [this] { return !job_; });
  if (failure_) std::rethrow_exception(failure_);
}

void Trimmer::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return job_.has_value(); }) && !stop.stop_requested()) {
    const Job job = *job_;
    lock.unlock();
    bool isOver = true;
    std::exception_ptr failure;
    try {
      isOver = !deleteSome(job);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    lock.lock();
    if (isOver && job_->end == job.end) {
      job_.reset();
      failure_ = failure;
      changed_.notify_all();
    }
  }
}

bool Trimmer::deleteSome(const Job& job) {
  const nlohmann::json info = api_.info(stream_);
  const std::uint64_t first = extentIn(info).first;
  if (first >= job.end || descriptionIn(info) != job.description) return false;
  const std::uint64_t last = std::min(first + batchSize, job.end) - 1;
  for (std::uint64_t sequence = first; sequence < last; ++sequence) api_.startRemoving(stream_, sequence);
  api_.remove(stream_, last);
  return true;
}

}  // namespace weir::server::nats
