#include "server/runtime/log.hpp"

#include <fmt/core.h>
#include <spdlog/details/null_mutex.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>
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

/// spdlog's own sinks wait for their reader, and its formatter cannot escape a message.
class LineSink final : public spdlog::sinks::base_sink<spdlog::details::null_mutex> {
public:
  explicit LineSink(LogFormat format) : format_(format), output_(STDERR_FILENO, queueBytes, noticeIn(format)) {}

  [[nodiscard]] std::uint64_t dropped() const { return output_.dropped(); }

private:
  void sink_it_(const spdlog::details::log_msg& event) override {
    const auto level = static_cast<LogLevel>(event.level - spdlog::level::debug);
    output_.write(logLine(format_, event.time, level, {event.payload.data(), event.payload.size()}));
  }

  void flush_() override {}

  LogFormat format_;
  LogOutput output_;
};

/// From debug on, the levels are in spdlog's order.
spdlog::level::level_enum toSpdlog(LogLevel level) {
  return static_cast<spdlog::level::level_enum>(spdlog::level::debug + static_cast<int>(level));
}

}  // namespace

struct Log::State {
  State(LogLevel threshold, LogFormat format) : sink(std::make_shared<LineSink>(format)), logger("weir", sink) {
    logger.set_level(toSpdlog(threshold));
  }

  [[nodiscard]] bool shows(LogLevel level) const { return logger.should_log(toSpdlog(level)); }

  void put(LogLevel level, std::string_view message) {
    logger.log(toSpdlog(level), spdlog::string_view_t(message.data(), message.size()));
  }

  void summarise(LogThrottle::Time now) {
    const std::lock_guard lock(mutex);
    for (const auto& [subject, count] : throttle.endPeriodIfOver(now)) {
      put(LogLevel::Warning, fmt::format("{}: further warnings left out: {}", subject, count));
    }
  }

  void write(LogLevel level, std::string_view message) {
    if (!shows(level)) return;
    summarise(std::chrono::steady_clock::now());
    put(level, message);
  }

  std::shared_ptr<LineSink> sink;
  spdlog::logger logger;
  std::mutex mutex;
  LogThrottle throttle{repeats};
};

Log::Log(std::string_view level, std::string_view format)
    : state_(std::make_unique<State>(logLevelNamed(level), format == "json" ? LogFormat::Json : LogFormat::Text)) {}

Log::~Log() {
  state_->summarise(LogThrottle::Time::max());
}

bool Log::showsDebug() const {
  return state_->shows(LogLevel::Debug);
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
  if (!state_->shows(LogLevel::Warning)) return;
  const auto now = std::chrono::steady_clock::now();
  state_->summarise(now);
  const std::lock_guard lock(state_->mutex);
  if (state_->throttle.admits(subject, now)) state_->put(LogLevel::Warning, fmt::format("{}: {}", subject, message));
}

std::uint64_t Log::droppedLines() const {
  return state_->sink->dropped();
}

}  // namespace weir::server
