#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace spdlog {
class logger;
}

namespace weir::server {

/// Writes to standard error, from any thread. A message is escaped, so users' text in it cannot forge a line or
/// steer a terminal.
class Log {
public:
  explicit Log(const std::string& level);

  [[nodiscard]] bool showsDebug() const;
  void debug(std::string_view message);
  void info(std::string_view message);
  void warning(std::string_view message);
  void error(std::string_view message);

private:
  std::shared_ptr<spdlog::logger> logger_;
};

}  // namespace weir::server
