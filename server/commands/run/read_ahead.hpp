#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>

#include "server/commands/files/stream_file.hpp"

namespace weir {

/// Lets one thread wait for news from any of several.
class Doorbell {
public:
  void ring();

  /// Returns once it has rung since the last wait, or after the timeout.
  void wait(std::chrono::milliseconds timeout);

private:
  std::mutex mutex_;
  std::condition_variable changed_;
  bool rung_ = false;
};

/// Reads and parses a large file or a pipe on a thread of its own, a few messages ahead of its consumer.
class ReadAhead {
public:
  /// The bell rings for each message and at the end.
  ReadAhead(InputFile file, const StreamReading& reading, Doorbell& bell);

  [[nodiscard]] const std::string& fileName() const { return file_.name(); }
  [[nodiscard]] std::optional<double> shareRead() const { return file_.shareRead(); }

  /// The next message, or null if none is ready. A fault in the file is thrown after the messages before it.
  MessagePointer take();

  /// Whether all of a faultless file has been taken.
  [[nodiscard]] bool exhausted();

private:
  void produce(const StreamReading& reading, const std::stop_token& stop);

  InputFile file_;
  Doorbell& bell_;
  std::mutex mutex_;
  std::condition_variable_any taken_;
  std::deque<MessagePointer> ready_;
  std::exception_ptr fault_;
  bool ended_ = false;
  std::jthread thread_;  // Last, so that it is stopped and joined first.
};

}  // namespace weir
