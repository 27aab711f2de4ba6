#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

namespace weir::server {

/// Writes to standard error, from any thread, and never waits for a reader. A message is escaped, so users' text in
/// it cannot forge a line or steer a terminal.
class Log {
public:
  /// Takes the values of the settings log-level and log-format.
  explicit Log(std::string_view level, std::string_view format = "text");
  ~Log();
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;

  [[nodiscard]] bool showsDebug() const;
  void debug(std::string_view message);
  void info(std::string_view message);
  void warning(std::string_view message);
  void error(std::string_view message);

  /// For a warning that clients can cause at will. Each subject gets a few lines a minute, and the rest are counted.
  void repeatedWarning(std::string_view subject, std::string_view message);

  /// The lines that standard error did not take.
  [[nodiscard]] std::uint64_t droppedLines() const;

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weir::server
