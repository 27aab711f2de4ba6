#pragma once

#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "server/connectors/definition.hpp"

namespace weir::server {

/// A WebSocket to another server, which is only read. Its functions block, and throw Stopping when told to stop.
class WebSocketClient {
public:
  struct Handshake {
    unsigned status = 0;  ///< 101 if it has succeeded.
    std::string position;
  };

  /// Connects, with TLS if the URL asks for it.
  WebSocketClient(const Definition& definition, const config::Settings& settings, const std::string& caFile,
                  const std::stop_token& stop);
  ~WebSocketClient();

  /// `resumption` and the position are the values of the headers by which one Weir follows another.
  Handshake shakeHands(const std::string& resumption);

  /// Waits for the next message, and throws if the connection ends first. One that is larger than max-message-size is
  /// cut off just above it.
  std::string read();

  /// The next message, if all of it has come.
  std::optional<std::string> readIfReady();

private:
  class Connection;

  std::unique_ptr<Connection> connection_;
};

}  // namespace weir::server
