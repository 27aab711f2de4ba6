#include "server/client/http_client.hpp"

#include <fmt/format.h>

#include <boost/asio/connect.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <chrono>

#include "server/net/transport.hpp"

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

/// Asio has timeouts only for asynchronous operations, so each is started and then awaited.
class HttpClient::Connection {
public:
  Connection(const HttpUrl& url, const std::optional<server::TlsContext>& tls) {
    const auto addresses = asio::ip::tcp::resolver(context_).resolve(url.host, url.port);
    beast::error_code error;
    const auto noteError = [&error](beast::error_code result, const auto&) { error = result; };
    asio::async_connect(stream_.socket(), addresses, noteError);
    await(connectTimeout);
    if (error) throw beast::system_error(error);
    stream_.socket().set_option(asio::ip::tcp::no_delay(true));
    if (!tls) return;
    stream_.secure(tls->connect(url.host), noteError);
    await(connectTimeout);
    if (!error) return;
    throw std::runtime_error(fmt::format("no TLS connection to {}: {}", url.authority,
                                         stream_.tlsFault().empty() ? error.message() : stream_.tlsFault()));
  }

  HttpReply exchange(const http::request<http::string_body>& request) {
    beast::error_code writeError;
    http::async_write(stream_, request, [&writeError](beast::error_code result, std::size_t) { writeError = result; });
    await(replyTimeout);
    // A server that refuses a body may stop reading it, and still have said why.
    beast::error_code readError;
    http::response<http::string_body> response;
    http::async_read(stream_, buffer_, response,
                     [&readError](beast::error_code result, std::size_t) { readError = result; });
    await(replyTimeout);
    if (readError) throw beast::system_error(writeError ? writeError : readError);
    if (response.keep_alive() && !writeError)
      usableUntil_ = std::chrono::steady_clock::now() + longestIdle;
    else
      usableUntil_ = {};
    return {response.result_int(), std::move(response.body()), std::string(response[http::field::retry_after])};
  }

  [[nodiscard]] bool usable() const { return std::chrono::steady_clock::now() < usableUntil_; }

private:
  void await(std::chrono::seconds patience) {
    context_.restart();
    context_.run_for(patience);
    if (context_.stopped()) return;
    stream_.close();
    context_.run();
    throw beast::system_error(asio::error::timed_out);
  }

  asio::io_context context_;
  server::Transport stream_{server::Socket(context_.get_executor())};
  beast::flat_buffer buffer_{std::size_t{1} << 20};
  std::chrono::steady_clock::time_point usableUntil_;
};

HttpClient::HttpClient(HttpUrl server, const Credentials& credentials)
    : server_(std::move(server)), token_(credentials.token) {
  if (server_.secure) tls_ = weir::server::TlsContext::forClient(credentials.caFile);
}

HttpClient::~HttpClient() = default;

HttpReply HttpClient::post(std::string_view target, std::string_view contentType, std::string_view body) {
  http::request<http::string_body> request(http::verb::post, target, 11, body);
  request.set(http::field::host, server_.authority);
  request.set(http::field::user_agent, "weir/" WEIR_VERSION);
  if (!token_.empty()) request.set(http::field::authorization, "Bearer " + token_);
  if (!contentType.empty()) request.set(http::field::content_type, contentType);
  request.prepare_payload();
  try {
    if (!connection_ || !connection_->usable()) connection_ = std::make_unique<Connection>(server_, tls_);
    return connection_->exchange(request);
  } catch (const beast::system_error& error) {
    connection_.reset();
    throw std::runtime_error(fmt::format("no reply from {}: {}", server_.authority, error.code().message()));
  }
}

}  // namespace weir
