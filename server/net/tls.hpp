#pragma once

#include <memory>
#include <string>

struct ssl_st;
struct ssl_ctx_st;

namespace weir::server {

struct FreeTls {
  void operator()(ssl_st* state) const;
  void operator()(ssl_ctx_st* context) const;
};

/// OpenSSL's state of one connection.
using TlsState = std::unique_ptr<ssl_st, FreeTls>;

/// What the TLS connections of one side share. Both sides speak TLS 1.2 and later. The functions throw
/// std::runtime_error, with the file and the cause.
class TlsContext {
public:
  static TlsContext forServer(const std::string& certificateFile, const std::string& keyFile);

  /// Trusts the certificates in the file, or with an empty name those of the system.
  static TlsContext forClient(const std::string& caFile);

  [[nodiscard]] TlsState accept() const;

  /// The handshake fails unless the server's certificate is trusted and made out to `host`.
  [[nodiscard]] TlsState connect(const std::string& host) const;

private:
  TlsContext();

  [[nodiscard]] TlsState newState() const;

  std::unique_ptr<ssl_ctx_st, FreeTls> context_;
};

/// The cause of OpenSSL's last failure on this thread, which it then forgets.
std::string takeTlsFault();

}  // namespace weir::server
