#include "server/runtime/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "server/http/text.hpp"

namespace weir::server {
namespace {

void write(spdlog::logger& logger, spdlog::level::level_enum level, std::string_view message) {
  if (!logger.should_log(level)) return;
  const std::string line = escapeControls(message);
  logger.log(level, spdlog::string_view_t(line));
}

}  // namespace

Log::Log(const std::string& level)
    : logger_(std::make_shared<spdlog::logger>("weir", std::make_shared<spdlog::sinks::stderr_sink_mt>())) {
  logger_->set_level(spdlog::level::from_str(level));
  logger_->set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %l %v", spdlog::pattern_time_type::utc);
}

bool Log::showsDebug() const {
  return logger_->should_log(spdlog::level::debug);
}

void Log::debug(std::string_view message) {
  write(*logger_, spdlog::level::debug, message);
}

void Log::info(std::string_view message) {
  write(*logger_, spdlog::level::info, message);
}

void Log::warning(std::string_view message) {
  write(*logger_, spdlog::level::warn, message);
}

void Log::error(std::string_view message) {
  write(*logger_, spdlog::level::err, message);
}

}  // namespace weir::server
