#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace weir::server {

enum class LogLevel { Debug, Info, Warning, Error, Off };
enum class LogFormat { Text, Json };

LogLevel logLevelNamed(std::string_view name);

/// One line of valid UTF-8 with its newline, whatever bytes the message has. A very long message is cut.
std::string logLine(LogFormat format, std::chrono::system_clock::time_point time, LogLevel level,
                    std::string_view message);

}  // namespace weir::server
