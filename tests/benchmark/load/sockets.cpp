#include "tests/benchmark/load/sockets.hpp"

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/span_body.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <iostream>
#include <stdexcept>

namespace weir::benchmark {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
using Tcp = asio::ip::tcp;
using Socket = asio::basic_stream_socket<Tcp, asio::io_context::executor_type>;
using MessageStream = beast::websocket::stream<Socket, false>;

Tcp::endpoint loopback(std::uint16_t port) {
  return {asio::ip::address_v4::loopback(), port};
}

std::string hostHeader(std::uint16_t port) {
  return "127.0.0.1:" + std::to_string(port);
}

void connect(Socket& socket, std::uint16_t port) {
  socket.connect(loopback(port));
  socket.set_option(Tcp::no_delay(true));
}

/// Asynchronous, like any server that has more than one client.
class BareSession {
public:
  BareSession(Socket socket, BareReply reply) : stream_(std::move(socket)), reply_(reply) {
    stream_.next_layer().set_option(Tcp::no_delay(true));
    stream_.accept();
  }

  void read() {
    buffer_.clear();
    stream_.async_read(buffer_, [this](beast::error_code error, std::size_t) {
      if (error) return;
      if (reply_ == BareReply::None) return read();
      stream_.async_write(buffer_.data(), [this](beast::error_code writeError, std::size_t) {
        if (!writeError) read();
      });
    });
  }

private:
  MessageStream stream_;
  BareReply reply_;
  beast::flat_buffer buffer_;
};

}  // namespace

struct LocalServer::State {
  asio::io_context context;
};

LocalServer::LocalServer(std::uint16_t port) : port_(port), state_(std::make_unique<State>()) {}

LocalServer::~LocalServer() = default;

struct HttpConnection::State {
  explicit State(asio::io_context& context) : socket(context) {}

  Socket socket;
  beast::flat_buffer buffer;
  std::string host;
};

HttpConnection::HttpConnection(LocalServer& server) : state_(std::make_unique<State>(server.state_->context)) {
  connect(state_->socket, server.port_);
  state_->host = hostHeader(server.port_);
}

HttpConnection::~HttpConnection() = default;

void HttpConnection::postQuads(const std::string& target, std::string_view body) {
  http::request<http::span_body<const char>> request(http::verb::post, target, 11);
  request.set(http::field::host, state_->host);
  request.set(http::field::content_type, "application/n-quads");
  request.body() = {body.data(), body.size()};
  request.prepare_payload();
  http::write(state_->socket, request);
  http::response<http::string_body> response;
  http::read(state_->socket, state_->buffer, response);
  if (http::to_status_class(response.result()) != http::status_class::successful) {
    throw std::runtime_error("POST " + target + " was refused: " + response.body());
  }
}

struct WebSocket::State {
  explicit State(asio::io_context& context) : stream(context) {}

  MessageStream stream;
  beast::flat_buffer buffer;
};

WebSocket::WebSocket(LocalServer& server, const std::string& target)
    : state_(std::make_unique<State>(server.state_->context)) {
  connect(state_->stream.next_layer(), server.port_);
  state_->stream.handshake(hostHeader(server.port_), target);
}

WebSocket::~WebSocket() = default;

void WebSocket::sendFrames(std::string_view frames) {
  asio::write(state_->stream.next_layer(), asio::buffer(frames));
}

std::string_view WebSocket::receive() {
  state_->buffer.clear();
  state_->stream.read(state_->buffer);
  return {static_cast<const char*>(state_->buffer.data().data()), state_->buffer.size()};
}

void WebSocket::close() {
  state_->stream.close(beast::websocket::close_code::normal);
}

void serveBare(BareReply reply) {
  asio::io_context context(1);
  Tcp::acceptor acceptor(context, loopback(0));
  std::cout << "listening on http://" << hostHeader(acceptor.local_endpoint().port()) << '\n' << std::flush;
  BareSession session(acceptor.accept(context), reply);
  session.read();
  context.run();
}

}  // namespace weir::benchmark
