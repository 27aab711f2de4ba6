#pragma once

#include <functional>
#include <memory>

#include "config/settings.hpp"
#include "server/http/message.hpp"
#include "server/runtime/log.hpp"

namespace weir::server {

/// The listening sockets and the event loop. It must outlive the threads that answer its requests.
class Listener {
public:
  /// Binds, and takes over SIGTERM and SIGINT. Throws std::runtime_error if the address or the files for TLS cannot be
  /// used.
  Listener(const config::Settings& settings, Log& log);
  ~Listener();

  /// With the port that was bound.
  [[nodiscard]] config::Address address() const;

  /// Whether every address that was bound is on loopback.
  [[nodiscard]] bool isLoopback() const;

  /// Serves until a signal comes, then calls `onStop`, and returns when the connections have had time to close.
  void run(RequestHandler& handler, std::function<void()> onStop);

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weir::server
