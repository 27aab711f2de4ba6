#include "server/cluster/log_reader.hpp"

#include "server/runtime/log.hpp"

namespace weir::server::cluster {

using namespace std::chrono_literals;

LogReader::LogReader(JetStream& jetStream, std::string logId, std::uint64_t after, std::function<void()> onNews,
                     Log& log)
    : jetStream_(jetStream),
      logId_(std::move(logId)),
      next_(after + 1),
      onNews_(std::move(onNews)),
      log_(log),
      thread_([this](const std::stop_token& stop) { work(stop); }) {}

std::optional<std::string> LogReader::take() {
  const std::lock_guard lock(mutex_);
  if (messages_.empty()) return std::nullopt;
  std::string message = std::move(messages_.front());
  messages_.pop_front();
  bytes_ -= message.size();
  taken_.notify_one();
  return message;
}

std::optional<std::string> LogReader::loss() const {
  const std::lock_guard lock(mutex_);
  return messages_.empty() ? loss_ : std::nullopt;
}

std::optional<std::string> LogReader::findLoss() {
  if (jetStream_.open() != logId_) return "the cluster's log has been made anew";
  const JetStream::Extent extent = jetStream_.extent();
  if (extent.first > next_) return "this node is behind the last checkpoint";
  if (extent.last + 1 < next_) return "JetStream has lost the end of the cluster's log";
  return std::nullopt;
}

void LogReader::work(const std::stop_token& stop) {
  constexpr std::size_t mostBytes = std::size_t{16} << 20;
  constexpr auto longSilence = 1s;
  Steady::time_point lookAt = Steady::now() + longSilence;
  for (bool isLost = false; !isLost && !stop.stop_requested();) {
    std::optional<std::string> message;
    std::optional<std::string> loss;
    try {
      if (Steady::now() >= lookAt) {
        lookAt = Steady::now() + longSilence;
        loss = findLoss();
      }
      if (!loss) message = jetStream_.read(next_, 50ms);
    } catch (const JetStreamError& error) {
      log_.repeatedWarning("reading the cluster's log", error.what());
      pause(stop, retryPause);
    }
    if (!message && !loss) continue;

    std::unique_lock lock(mutex_);
    isLost = loss.has_value();
    loss_ = std::move(loss);
    if (message) {
      bytes_ += messages_.emplace_back(*std::move(message)).size();
      ++next_;
    }
    const bool isFull = bytes_ >= mostBytes;
    lock.unlock();
    onNews_();
    if (isFull) {
      lock.lock();
      taken_.wait(lock, stop, [this] { return bytes_ < mostBytes; });
    }
    lookAt = Steady::now() + longSilence;
  }
}

}  // namespace weir::server::cluster
