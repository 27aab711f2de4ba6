#include "server/connectors/websocket_client.hpp"

#include <fmt/core.h>

#include <boost/asio/connect.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "server/connectors/waiting.hpp"
#include "server/http/text.hpp"
#include "server/net/websocket_transport.hpp"
#include "server/results/series.hpp"

namespace weir::server {

namespace asio = boost::asio;
namespace websocket = boost::beast::websocket;

/// Asio has timeouts only for asynchronous operations, so each is started and then awaited.
class WebSocketClient::Connection {
public:
  Connection(const Definition& definition, const config::Settings& settings, std::stop_token stop)
      : definition_(definition), settings_(settings), stop_(std::move(stop)) {}

  void connect(const std::string& caFile) {
    const auto addresses = std::make_shared<asio::ip::tcp::resolver::results_type>();
    try {
      Bell(stop_).runAside([addresses, host = definition_.bareHost(), port = definition_.url.port] {
        Loop loop;
        *addresses = asio::ip::tcp::resolver(loop).resolve(host, port);
      });
    } catch (const boost::system::system_error& error) {
      fail(error.code().message());
    }
    asio::async_connect(transport_.socket(), *addresses, noteOutcome());
    requireSuccess(await());
    if (!definition_.isSecure()) return;
    transport_.secure(TlsContext::forClient(caFile).connect(definition_.bareHost()), noteOutcome());
    requireSuccess(await());
  }

  Handshake shakeHands(const std::string& resumption) {
    stream_.read_message_max(0);
    stream_.set_option(websocket::stream_base::timeout{settings_.fetchTimeout, settings_.subscriberTimeout, true});
    stream_.set_option(websocket::stream_base::decorator(
        [resumption, authorization = definition_.authorization()](websocket::request_type& request) {
          request.set("User-Agent", "weir/" WEIR_VERSION);
          request.set(resumeHeader, resumption);
          if (!authorization.empty()) request.set("Authorization", authorization);
        }));
    const Url& url = definition_.url;
    const std::string shown = url.shown();
    const std::size_t start = url.scheme.size() + std::string_view("://").size();
    stream_.async_handshake(response_, shown.substr(start, shown.size() - start - url.path.size()),
                            url.query.empty() ? url.path : url.path + '?' + url.query, noteOutcome());
    if (const ErrorCode error = await(); error != websocket::error::upgrade_declined) requireSuccess(error);
    return {response_.result_int(), std::string(response_[positionHeader])};
  }

  std::optional<std::string> read(bool waits) {
    while (true) {
      if (!std::exchange(isReading_, true)) stream_.async_read_some(asio::buffer(piece_), noteOutcome());
      while (!outcome_) {
        if (!revive()) throw Stopping();
        if ((waits ? loop_.run_one() : loop_.poll_one()) == 0 && !waits) break;
      }
      // A failure waits for the next call, so that the messages before it are fed.
      if (!outcome_ || (*outcome_ && !waits)) return std::nullopt;
      isReading_ = false;
      requireSuccess(*std::exchange(outcome_, {}));
      message_.append(piece_.data(), std::min(pieceSize_, settings_.maxMessageSize + 1 - message_.size()));
      if (stream_.is_message_done()) return std::exchange(message_, {});
    }
  }

private:
  /// Is the handler of every operation.
  struct Note {
    Connection* connection;

    void operator()(ErrorCode error) const { connection->outcome_ = error; }
    void operator()(ErrorCode error, const asio::ip::tcp::endpoint& /*peer*/) const { (*this)(error); }
    void operator()(ErrorCode error, std::size_t size) const {
      connection->pieceSize_ = size;
      (*this)(error);
    }
  };

  Note noteOutcome() { return {this}; }

  /// A loop also stops when it has run out of work. Returns false if it was told to.
  bool revive() {
    if (loop_.stopped()) loop_.restart();
    return !stop_.stop_requested();
  }

  ErrorCode await() {
    const auto deadline = std::chrono::steady_clock::now() + settings_.fetchTimeout;
    while (!outcome_) {
      if (!revive()) throw Stopping();
      if (std::chrono::steady_clock::now() >= deadline) fail("it took longer to answer than the setting fetch-timeout");
      loop_.run_one_until(deadline);
    }
    return *std::exchange(outcome_, {});
  }

  void requireSuccess(ErrorCode error) const {
    if (!error) return;
    if (error != websocket::error::closed)
      fail(transport_.tlsFault().empty() ? error.message() : transport_.tlsFault());
    const websocket::close_reason& closing = stream_.reason();
    fail(fmt::format("it was closed with the code {} {}", closing.code,
                     quote({closing.reason.data(), closing.reason.size()})));
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error(fmt::format("no connection to {}: {}", quote(definition_.url.shown()), cause));
  }

  const Definition& definition_;
  const config::Settings& settings_;
  std::stop_token stop_;
  Loop loop_{1};
  std::stop_callback<std::function<void()>> onStop_{stop_, [this] { loop_.stop(); }};
  Transport transport_{Socket(loop_.get_executor())};
  websocket::stream<Transport&, false> stream_{transport_};
  websocket::response_type response_;
  std::optional<ErrorCode> outcome_;
  bool isReading_ = false;
  std::array<char, std::size_t{64} << 10> piece_{};
  std::size_t pieceSize_ = 0;
  std::string message_;
};

WebSocketClient::WebSocketClient(const Definition& definition, const config::Settings& settings,
                                 const std::string& caFile, const std::stop_token& stop)
    : connection_(std::make_unique<Connection>(definition, settings, stop)) {
  connection_->connect(caFile);
}

WebSocketClient::~WebSocketClient() = default;

WebSocketClient::Handshake WebSocketClient::shakeHands(const std::string& resumption) {
  return connection_->shakeHands(resumption);
}

std::string WebSocketClient::read() {
  return *connection_->read(true);
}

std::optional<std::string> WebSocketClient::readIfReady() {
  return connection_->read(false);
}

}  // namespace weir::server
