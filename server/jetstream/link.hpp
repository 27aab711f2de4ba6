#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "server/jetstream/dialer.hpp"

namespace weir::server {
class Log;
}

namespace weir::server::nats {

using Clock = std::chrono::steady_clock;
using Connection = std::shared_ptr<natsConnection>;

/// Keeps a connection to one of the servers, by making a new one whenever it is lost.
///
/// libnats could reconnect by itself. But it gives up after two refused logins, hides why attempts fail, and holds up
/// callers meanwhile. This way it also needs no callback that could outlive its target.
class Link {
public:
  Link(const config::Settings& settings, Log& log);

  /// Starts to connect, unless it has.
  void start();

  /// Throws JetStreamError with the cause if there is no connection by then.
  Connection await(Clock::time_point deadline);

  [[nodiscard]] bool isConnected() const;

  /// That of the latest server.
  [[nodiscard]] std::size_t maxPayload() const { return maxPayload_; }

private:
  struct Server {
    Endpoint endpoint;
    bool isAdvertised = false;
    std::string failure;
  };

  void keepConnected(const std::stop_token& stop);
  void use(const Endpoint& endpoint, const Connection& connection, const std::stop_token& stop);
  void learnServers(const Endpoint& from, natsConnection* connection);
  void noteFailure(Server& server, const std::string& cause);

  Log& log_;
  Dialer dialer_;
  std::vector<Server> servers_;  ///< Only for the thread. The next to try is first.
  std::atomic<std::size_t> maxPayload_ = std::size_t{1} << 20;

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  Connection connection_;
  std::string failure_ = "no server has answered yet";
  std::jthread thread_;
};

}  // namespace weir::server::nats
