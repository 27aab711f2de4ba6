#include "server/runtime/log.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <mutex>

#include "server/runtime/log_line.hpp"
#include "server/runtime/log_output.hpp"
#include "server/runtime/log_throttle.hpp"

namespace weir::server {
namespace {

constexpr std::size_t queueBytes = std::size_t{1} << 20;
constexpr LogThrottle::Limits repeats{.period = std::chrono::minutes(1), .linesPerSubject = 10, .subjects = 100};

LogOutput::Notice noticeIn(LogFormat format) {
  return [format](std::uint64_t dropped) {
    return logLine(format, std::chrono::system_clock::now(), LogLevel::Error,
                   fmt::format("standard error did not take every line of the log; dropped: {}", dropped));
  };
}

}  // namespace

struct Log::State {
  State(LogLevel givenThreshold, LogFormat givenFormat)
      : threshold(givenThreshold), format(givenFormat), output(STDERR_FILENO, queueBytes, noticeIn(format)) {}

  void put(LogLevel level, std::string_view message) {
    output.write(logLine(format, std::chrono::system_clock::now(), level, message));
  }

  void summarise(LogThrottle::Time now) {
    const std::lock_guard lock(mutex);
    for (const auto& [subject, count] : throttle.endPeriodIfOver(now)) {
      put(LogLevel::Warning, fmt::format("{}: further warnings left out: {}", subject, count));
    }
  }

  void write(LogLevel level, std::string_view message) {
    if (level < threshold) return;
    summarise(std::chrono::steady_clock::now());
    put(level, message);
  }

  const LogLevel threshold;
  const LogFormat format;
  LogOutput output;
  std::mutex mutex;
  LogThrottle throttle{repeats};
};

Log::Log(std::string_view level, std::string_view format)
    : state_(std::make_unique<State>(logLevelNamed(level), format == "json" ? LogFormat::Json : LogFormat::Text)) {}

Log::~Log() {
  state_->summarise(LogThrottle::Time::max());
}

bool Log::showsDebug() const {
  return state_->threshold == LogLevel::Debug;
}

void Log::debug(std::string_view message) {
  state_->write(LogLevel::Debug, message);
}

void Log::info(std::string_view message) {
  state_->write(LogLevel::Info, message);
}

void Log::warning(std::string_view message) {
  state_->write(LogLevel::Warning, message);
}

void Log::error(std::string_view message) {
  state_->write(LogLevel::Error, message);
}

void Log::repeatedWarning(std::string_view subject, std::string_view message) {
  if (LogLevel::Warning < state_->threshold) return;
  const auto now = std::chrono::steady_clock::now();
  state_->summarise(now);
  const std::lock_guard lock(state_->mutex);
  if (state_->throttle.admits(subject, now)) state_->put(LogLevel::Warning, fmt::format("{}: {}", subject, message));
}

std::uint64_t Log::droppedLines() const {
  return state_->output.dropped();
}

}  // namespace weir::server
