#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "server/jetstream/jetstream.hpp"
#include "server/runtime/log.hpp"

namespace weir::test {

/// Is removed with all in it.
struct TemporaryFolder {
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  std::filesystem::path path;
};

/// A nats-server on a free port of loopback.
class NatsServer {
public:
  /// `config` is added to its configuration file.
  explicit NatsServer(const std::string& config = "jetstream {}");
  ~NatsServer();

  void start();
  void kill();
  void freeze() const;

  /// With `login@`, if there is one.
  [[nodiscard]] std::string url(const std::string& login = "") const;
  [[nodiscard]] config::Settings settings() const;
  [[nodiscard]] int port() const { return port_; }

  /// What another client of NATS gets for this request.
  std::string request(const std::string& subject, const std::string& body = "") const;

private:
  TemporaryFolder folder_;
  int port_;
  pid_t process_ = 0;
};

int freePort();

/// Runs a program to its end, and throws if it fails.
void run(const std::vector<std::string>& arguments, const std::filesystem::path& output);

/// An opened JetStream.
struct Node {
  explicit Node(const config::Settings& settings);

  server::Log log{"off"};
  server::JetStream stores;
  std::string id;
};

/// Repeats the call until it does not throw, as a node would.
template <typename Call>
auto retried(Call call) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (true) {
    try {
      return call();
    } catch (const server::JetStreamError&) {
      if (std::chrono::steady_clock::now() > deadline) throw;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

/// Returns whether the condition has come to hold.
inline bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  return true;
}

/// The text of the JetStreamError that the call throws.
std::string errorOf(const std::function<void()>& call);
std::string errorOfOpening(const config::Settings& settings);

/// All that is written to standard error during the call.
std::string standardErrorOf(const std::function<void()>& call);

inline bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

}  // namespace weir::test
