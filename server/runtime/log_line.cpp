#include "server/runtime/log_line.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr auto levelNames = std::to_array<std::string_view>({"debug", "info", "warning", "error"});
constexpr std::size_t longestMessage = 4000;

std::string formatTime(std::chrono::system_clock::time_point time) {
  const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
  const auto fraction = std::chrono::floor<std::chrono::milliseconds>(time - seconds);
  return fmt::format("{:%Y-%m-%dT%H:%M:%S}.{:03}Z", fmt::gmtime(std::chrono::system_clock::to_time_t(seconds)),
                     fraction.count());
}

/// In ASCII, since JSON itself would let C1 controls and Unicode's line separators through.
std::string jsonString(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

}  // namespace

LogLevel logLevelNamed(std::string_view name) {
  if (name == "warn") return LogLevel::Warning;
  return static_cast<LogLevel>(std::ranges::find(levelNames, name) - levelNames.begin());
}

std::string logLine(LogFormat format, std::chrono::system_clock::time_point time, LogLevel level,
                    std::string_view message) {
  const std::string_view name = levelNames.at(static_cast<std::size_t>(level));
  const std::string text = shortened(message, longestMessage);
  if (format == LogFormat::Text) return fmt::format("{} {} {}\n", formatTime(time), name, escapeControls(text));
  return fmt::format(R"({{"time":"{}","level":"{}","message":{}}})", formatTime(time), name, jsonString(text)) + '\n';
}

}  // namespace weir::server
