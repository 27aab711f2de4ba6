#pragma once

#include <algorithm>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <functional>
#include <memory>
#include <string>

#include "server/net/tls.hpp"

namespace weir::server {

using Loop = boost::asio::io_context;
using Socket = boost::asio::basic_stream_socket<boost::asio::ip::tcp, Loop::executor_type>;
using ErrorCode = boost::system::error_code;

/// A stream in Asio's sense that is plain or TLS at run time, so that Beast is instantiated once for both. It belongs
/// to its loop's thread. While an operation is pending, it must stay alive and in its place.
class Transport {
public:
  using executor_type = Socket::executor_type;
  using Completion = std::function<void(ErrorCode, std::size_t)>;

  explicit Transport(Socket socket) : socket_(std::move(socket)) {}

  /// Shakes hands. From then on, all that is read and written is encrypted.
  void secure(TlsState state, Completion done);

  [[nodiscard]] bool isSecure() const { return tls_ != nullptr; }

  /// Why TLS failed, if it has.
  [[nodiscard]] const std::string& tlsFault() const { return tlsFault_; }

  /// About how much the next read could give.
  [[nodiscard]] std::size_t available() const;

  /// Tells the peer that TLS ends here, if that can be done without waiting.
  void endTls();
  void close();

  Socket& socket() { return socket_; }
  executor_type get_executor() noexcept { return socket_.get_executor(); }

  template <typename Buffers, typename Handler>
  void async_read_some(const Buffers& buffers, Handler&& handler) {
    if (!tls_) return socket_.async_read_some(buffers, std::forward<Handler>(handler));
    boost::asio::mutable_buffer first;
    const auto end = boost::asio::buffer_sequence_end(buffers);
    for (auto each = boost::asio::buffer_sequence_begin(buffers); each != end && first.size() == 0; ++each) {
      first = *each;
    }
    readTls(first, completionOf(std::forward<Handler>(handler)));
  }

  template <typename Buffers, typename Handler>
  void async_write_some(const Buffers& buffers, Handler&& handler) {
    if (!tls_) return socket_.async_write_some(buffers, std::forward<Handler>(handler));
    // Joined, a head and a short body make one record and one packet.
    std::string bytes(std::min(boost::asio::buffer_size(buffers), largestTlsWrite), '\0');
    boost::asio::buffer_copy(boost::asio::buffer(bytes), buffers);
    writeTls(std::move(bytes), completionOf(std::forward<Handler>(handler)));
  }

private:
  /// A call of OpenSSL, which gives 1 when it is done, and else is made again once the socket is ready.
  using Attempt = std::function<int(std::size_t& transferred)>;

  static constexpr std::size_t largestTlsWrite = std::size_t{64} << 10;

  /// Asio's handlers cannot be copied, as std::function demands.
  template <typename Handler>
  static Completion completionOf(Handler&& handler) {
    return [held = std::make_shared<std::decay_t<Handler>>(std::forward<Handler>(handler))](
               ErrorCode error, std::size_t size) { (*held)(error, size); };
  }

  void readTls(boost::asio::mutable_buffer buffer, Completion done);
  void writeTls(std::string bytes, Completion done);
  void drive(Attempt attempt, Completion done);
  void complete(Completion done, ErrorCode error, std::size_t size = 0);

  Socket socket_;
  TlsState tls_;
  std::string tlsFault_;
};

}  // namespace weir::server
