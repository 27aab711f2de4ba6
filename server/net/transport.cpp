#include "server/net/transport.hpp"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include <boost/asio/post.hpp>

namespace weir::server {
namespace {

/// RFC 8446 §5.1. A read gives one record at most.
constexpr std::size_t largestRecord = std::size_t{16} << 10;

std::string faultOf(const SSL* state, int systemError) {
  if (const long verdict = SSL_get_verify_result(state); verdict != X509_V_OK) {
    return std::string("its certificate is not accepted: ") + X509_verify_cert_error_string(verdict);
  }
  if (ERR_peek_error() != 0) return takeTlsFault();
  return systemError != 0 ? std::generic_category().message(systemError) : "the connection was closed";
}

}  // namespace

void Transport::secure(TlsState state, Completion done) {
  socket_.non_blocking(true);
  if (SSL_set_fd(state.get(), socket_.native_handle()) != 1) throw std::bad_alloc();
  tls_ = std::move(state);
  drive([this](std::size_t&) { return SSL_do_handshake(tls_.get()); }, std::move(done));
}

std::size_t Transport::available() const {
  ErrorCode ignored;
  const std::size_t arrived = socket_.available(ignored);
  return tls_ ? std::min(arrived + static_cast<std::size_t>(SSL_pending(tls_.get())), largestRecord) : arrived;
}

void Transport::endTls() {
  if (!tls_ || !socket_.is_open() || !tlsFault_.empty() || SSL_is_init_finished(tls_.get()) != 1) return;
  if ((SSL_get_shutdown(tls_.get()) & SSL_SENT_SHUTDOWN) == 0) SSL_shutdown(tls_.get());
  ERR_clear_error();
}

void Transport::close() {
  endTls();
  ErrorCode ignored;
  std::ignore = socket_.close(ignored);
}

void Transport::readTls(boost::asio::mutable_buffer buffer, Completion done) {
  if (buffer.size() == 0) return complete(std::move(done), {});
  drive([this, buffer](std::size_t& size) { return SSL_read_ex(tls_.get(), buffer.data(), buffer.size(), &size); },
        std::move(done));
}

void Transport::writeTls(std::string bytes, Completion done) {
  if (bytes.empty()) return complete(std::move(done), {});
  // OpenSSL wants each attempt to be made with the same address.
  const auto held = std::make_shared<const std::string>(std::move(bytes));
  drive([this, held](std::size_t& size) { return SSL_write_ex(tls_.get(), held->data(), held->size(), &size); },
        std::move(done));
}

void Transport::drive(Attempt attempt, Completion done) {
  // OpenSSL knows only the descriptor's number, which may be another connection's by now.
  if (!socket_.is_open()) return complete(std::move(done), boost::asio::error::operation_aborted);
  ERR_clear_error();
  errno = 0;
  std::size_t size = 0;
  const int result = attempt(size);
  const int systemError = errno;
  if (result == 1) return complete(std::move(done), {}, size);

  const int outcome = SSL_get_error(tls_.get(), result);
  if (outcome == SSL_ERROR_ZERO_RETURN) return complete(std::move(done), boost::asio::error::eof);
  if (outcome != SSL_ERROR_WANT_READ && outcome != SSL_ERROR_WANT_WRITE) {
    tlsFault_ = faultOf(tls_.get(), systemError);
    return complete(std::move(done), make_error_code(boost::system::errc::protocol_error));
  }
  socket_.async_wait(outcome == SSL_ERROR_WANT_READ ? Socket::wait_read : Socket::wait_write,
                     [this, attempt = std::move(attempt), done = std::move(done)](ErrorCode error) mutable {
                       if (error) return done(error, 0);
                       drive(std::move(attempt), std::move(done));
                     });
}

void Transport::complete(Completion done, ErrorCode error, std::size_t size) {
  boost::asio::post(socket_.get_executor(), [done = std::move(done), error, size] { done(error, size); });
}

}  // namespace weir::server
