#include "server/runtime/log_output.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

namespace weir::server {
namespace {

constexpr std::chrono::seconds patienceAtExit(1);

bool isRegularFile(int descriptor) {
  struct stat status{};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace

struct LogOutput::Shared {
  Shared(int givenDescriptor, std::size_t givenCapacity, Notice givenNotice)
      : descriptor(givenDescriptor), capacity(givenCapacity), notice(std::move(givenNotice)) {}

  bool send(std::string_view text) {
    while (!text.empty()) {
      const ssize_t written = ::write(descriptor, text.data(), text.size());
      if (written > 0) {
        isInLine = text[static_cast<std::size_t>(written) - 1] != '\n';
        text.remove_prefix(static_cast<std::size_t>(written));
      } else if (written < 0 && errno == EAGAIN) {  // Whoever shares the descriptor may have made it non-blocking.
        pollfd room{descriptor, POLLOUT, 0};
        poll(&room, 1, -1);
      } else if (written == 0 || errno != EINTR) {
        return false;
      }
    }
    return true;
  }

  /// A full disk may have cut the line before.
  bool sendLine(std::string_view line) { return (!isInLine || send("\n")) && send(line); }

  void drop() {
    ++dropped;
    ++untold;
  }

  void writeNow(std::string_view line) {
    if (untold != 0 && sendLine(notice(untold))) untold = 0;
    if (!sendLine(line)) drop();
  }

  /// Once it drops, it goes on until the queue is empty, so that one notice stands where the gap is.
  void enqueue(std::string line) {
    if (untold != 0 || queuedBytes + line.size() > capacity) {
      drop();
    } else {
      queuedBytes += line.size();
      queue.push_back(std::move(line));
    }
    changed.notify_all();
  }

  void drain() {
    std::unique_lock lock(mutex);
    while (true) {
      changed.wait(lock, [this] { return isClosing || !queue.empty() || untold != 0; });
      if (queue.empty() && untold == 0) break;
      const bool isNotice = queue.empty();
      const std::string line = isNotice ? notice(std::exchange(untold, 0)) : pop();
      lock.unlock();
      const bool isSent = sendLine(line);
      lock.lock();
      if (!isSent && !isNotice) ++dropped;
    }
    isDrained = true;
    changed.notify_all();
  }

  std::string pop() {
    std::string line = std::move(queue.front());
    queue.pop_front();
    queuedBytes -= line.size();
    return line;
  }

  const int descriptor;
  const std::size_t capacity;
  const Notice notice;
  bool isInLine = false;

  std::mutex mutex;
  std::condition_variable changed;
  std::deque<std::string> queue;
  std::size_t queuedBytes = 0;
  std::uint64_t dropped = 0;
  std::uint64_t untold = 0;  ///< Dropped since the last notice.
  bool isClosing = false;
  bool isDrained = false;
};

LogOutput::LogOutput(int descriptor, std::size_t queueBytes, Notice notice)
    : shared_(std::make_shared<Shared>(descriptor, queueBytes, std::move(notice))) {
  if (!isRegularFile(descriptor)) thread_ = std::thread([shared = shared_] { shared->drain(); });
}

LogOutput::~LogOutput() {
  if (!thread_.joinable()) return;
  std::unique_lock lock(shared_->mutex);
  shared_->isClosing = true;
  shared_->changed.notify_all();
  const bool isDrained = shared_->changed.wait_for(lock, patienceAtExit, [this] { return shared_->isDrained; });
  lock.unlock();
  if (isDrained) {
    thread_.join();
  } else {
    thread_.detach();
  }
}

void LogOutput::write(std::string line) {
  const std::lock_guard lock(shared_->mutex);
  if (thread_.joinable()) {
    shared_->enqueue(std::move(line));
  } else {
    shared_->writeNow(line);
  }
}

std::uint64_t LogOutput::dropped() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->dropped;
}

}  // namespace weir::server
