#include "server/commands/run/read_ahead.hpp"

namespace weir {
namespace {

constexpr std::size_t messagesAhead = 4;

}  // namespace

void Doorbell::ring() {
  {
    const std::lock_guard lock(mutex_);
    rung_ = true;
  }
  changed_.notify_one();
}

void Doorbell::wait(std::chrono::milliseconds timeout) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, timeout, [this] { return rung_; });
  rung_ = false;
}

ReadAhead::ReadAhead(InputFile file, const StreamReading& reading, Doorbell& bell)
    : file_(std::move(file)),
      bell_(bell),
      thread_([this, reading](const std::stop_token& stop) { produce(reading, stop); }) {}

MessagePointer ReadAhead::take() {
  std::unique_lock lock(mutex_);
  if (ready_.empty()) {
    if (fault_) std::rethrow_exception(fault_);
    return nullptr;
  }
  MessagePointer message = std::move(ready_.front());
  ready_.pop_front();
  lock.unlock();
  taken_.notify_one();
  return message;
}

bool ReadAhead::exhausted() {
  const std::lock_guard lock(mutex_);
  return ended_ && ready_.empty();
}

void ReadAhead::produce(const StreamReading& reading, const std::stop_token& stop) {
  try {
    readMessages(file_, reading, stop, [&](MessagePointer message) {
      std::unique_lock lock(mutex_);
      if (!taken_.wait(lock, stop, [this] { return ready_.size() < messagesAhead; })) return;
      ready_.push_back(std::move(message));
      lock.unlock();
      bell_.ring();
    });
    const std::lock_guard lock(mutex_);
    ended_ = true;
  } catch (const std::exception&) {
    const std::lock_guard lock(mutex_);
    fault_ = std::current_exception();
  }
  bell_.ring();
}

}  // namespace weir
