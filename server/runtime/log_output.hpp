#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <thread>

namespace weir::server {

/// Takes lines to a descriptor without making any thread wait for its reader.
///
/// A regular file has no reader to wait for, so it is written at once, and a crash loses nothing. Lines for a pipe,
/// socket or terminal go through a bounded queue.
class LogOutput {
public:
  /// Gives the line that stands for so many dropped ones.
  using Notice = std::function<std::string(std::uint64_t)>;

  LogOutput(int descriptor, std::size_t queueBytes, Notice notice);

  /// Gives the reader a second to take what is queued.
  ~LogOutput();
  LogOutput(const LogOutput&) = delete;
  LogOutput& operator=(const LogOutput&) = delete;

  void write(std::string line);
  [[nodiscard]] std::uint64_t dropped() const;

private:
  struct Shared;
  std::shared_ptr<Shared> shared_;  // The thread may outlive this, stuck in a write.
  std::thread thread_;
};

}  // namespace weir::server
