#include "server/client/http_client.hpp"

#include <fmt/format.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/core/tcp_stream.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <chrono>

namespace weir {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
using namespace std::chrono_literals;

constexpr auto connectTimeout = 10s;
constexpr auto replyTimeout = 120s;

/// A server may close an idle connection just as it is used again, and nobody would know if the request was applied.
constexpr auto longestIdle = 500ms;

}  // namespace

/// Beast has timeouts only for asynchronous operations, so each is started and then awaited.
class HttpClient::Connection {
public:
  explicit Connection(const HttpUrl& server) {
    const auto addresses = asio::ip::tcp::resolver(context_).resolve(server.host, server.port);
    stream_.expires_after(connectTimeout);
    beast::error_code error;
    stream_.async_connect(addresses, [&error](beast::error_code result, const auto&) { error = result; });
    await();
    if (error) throw beast::system_error(error);
    stream_.socket().set_option(asio::ip::tcp::no_delay(true));
  }

  HttpReply exchange(const http::request<http::string_body>& request) {
    stream_.expires_after(replyTimeout);
    beast::error_code writeError;
    http::async_write(stream_, request, [&writeError](beast::error_code result, std::size_t) { writeError = result; });
    await();
    // A server that refuses a body may stop reading it, and still have said why.
    beast::error_code readError;
    http::response<http::string_body> response;
    http::async_read(stream_, buffer_, response,
                     [&readError](beast::error_code result, std::size_t) { readError = result; });
    await();
    if (readError) throw beast::system_error(writeError ? writeError : readError);
    if (response.keep_alive() && !writeError)
      usableUntil_ = std::chrono::steady_clock::now() + longestIdle;
    else
      usableUntil_ = {};
    return {response.result_int(), std::move(response.body())};
  }

  [[nodiscard]] bool usable() const { return std::chrono::steady_clock::now() < usableUntil_; }

private:
  void await() {
    context_.restart();
    context_.run();
  }

  asio::io_context context_;
  beast::tcp_stream stream_{context_};
  beast::flat_buffer buffer_{std::size_t{1} << 20};
  std::chrono::steady_clock::time_point usableUntil_;
};

HttpClient::HttpClient(HttpUrl server) : server_(std::move(server)) {}

HttpClient::~HttpClient() = default;

HttpReply HttpClient::post(std::string_view target, std::string_view contentType, std::string_view body) {
  http::request<http::string_body> request(http::verb::post, target, 11, body);
  request.set(http::field::host, server_.authority);
  request.set(http::field::user_agent, "weir/" WEIR_VERSION);
  if (!contentType.empty()) request.set(http::field::content_type, contentType);
  request.prepare_payload();
  try {
    if (!connection_ || !connection_->usable()) connection_ = std::make_unique<Connection>(server_);
    return connection_->exchange(request);
  } catch (const beast::system_error& error) {
    connection_.reset();
    throw std::runtime_error(fmt::format("no reply from {}: {}", server_.authority, error.code().message()));
  }
}

}  // namespace weir
