#pragma once

// All that needs Beast, behind plain types, so that it is compiled once. Every address is on loopback.

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace weir::benchmark {

/// Where connections go. It must outlive them.
class LocalServer {
public:
  explicit LocalServer(std::uint16_t port);
  ~LocalServer();

private:
  friend class HttpConnection;
  friend class WebSocket;

  struct State;
  std::uint16_t port_;
  std::unique_ptr<State> state_;
};

class HttpConnection {
public:
  explicit HttpConnection(LocalServer& server);
  ~HttpConnection();

  /// Waits for the answer, and throws unless it is a success.
  void postQuads(const std::string& target, std::string_view body);

private:
  struct State;
  std::unique_ptr<State> state_;
};

/// One thread may send while another receives.
class WebSocket {
public:
  WebSocket(LocalServer& server, const std::string& target);
  ~WebSocket();

  /// Sends bytes that are already framed.
  void sendFrames(std::string_view frames);

  /// The next message, which is valid until the next call.
  std::string_view receive();

  /// Returns when the server has answered, and so has read all that was sent.
  void close();

private:
  struct State;
  std::unique_ptr<State> state_;
};

enum class BareReply { None, Echo };

/// Prints its address as Weir does, and serves one WebSocket until that closes.
void serveBare(BareReply reply);

}  // namespace weir::benchmark
