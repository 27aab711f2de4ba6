#include "server/net/tls.hpp"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include <stdexcept>
#include <system_error>

namespace weir::server {
namespace {

[[noreturn]] void failOn(std::string_view setting, const std::string& file, std::string_view expected) {
  const bool unreadable = ERR_SYSTEM_ERROR(ERR_peek_error());
  const std::string cause = takeTlsFault();
  if (unreadable) throw std::runtime_error(fmt::format("cannot read the {} {}: {}", setting, file, cause));
  throw std::runtime_error(fmt::format("the {} {} is not {} ({})", setting, file, expected, cause));
}

/// Left to itself, OpenSSL would wait for a passphrase from the terminal.
int refusePassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) {
  return -1;
}

}  // namespace

void FreeTls::operator()(ssl_st* state) const {
  SSL_free(state);
}

void FreeTls::operator()(ssl_ctx_st* context) const {
  SSL_CTX_free(context);
}

TlsContext::TlsContext() : context_(SSL_CTX_new(TLS_method())) {
  if (!context_ || SSL_CTX_set_min_proto_version(context_.get(), TLS1_2_VERSION) != 1) {
    throw std::runtime_error("cannot set up TLS: " + takeTlsFault());
  }
  // HTTP and WebSocket frame their messages, so a connection that is cut cannot pass for a whole one.
  SSL_CTX_set_options(context_.get(), SSL_OP_NO_RENEGOTIATION | SSL_OP_IGNORE_UNEXPECTED_EOF);
  SSL_CTX_set_mode(context_.get(), SSL_MODE_RELEASE_BUFFERS);
  SSL_CTX_set_session_cache_mode(context_.get(), SSL_SESS_CACHE_OFF);  // Tickets resume a session without it.
  SSL_CTX_set_default_passwd_cb(context_.get(), refusePassphrase);
  ERR_clear_error();
}

TlsContext TlsContext::forServer(const std::string& certificateFile, const std::string& keyFile) {
  TlsContext tls;
  SSL_CTX* context = tls.context_.get();
  // Of TLS 1.2's suites, only those with forward secrecy and authenticated encryption (RFC 9325 §4.2).
  SSL_CTX_set_cipher_list(context, "ECDHE+AESGCM:ECDHE+CHACHA20");
  // The key goes first, so that a mismatch is found by the last check, whatever the types of the two.
  if (SSL_CTX_use_PrivateKey_file(context, keyFile.c_str(), SSL_FILETYPE_PEM) != 1) {
    failOn("tls-key", keyFile, "a private key in PEM without a passphrase");
  }
  if (SSL_CTX_use_certificate_chain_file(context, certificateFile.c_str()) != 1) {
    failOn("tls-certificate", certificateFile, "a usable certificate in PEM");
  }
  if (SSL_CTX_check_private_key(context) != 1) {
    throw std::runtime_error(
        fmt::format("the tls-key {} does not belong to the tls-certificate {}", keyFile, certificateFile));
  }
  return tls;
}

TlsContext TlsContext::forClient(const std::string& caFile) {
  TlsContext tls;
  SSL_CTX* context = tls.context_.get();
  SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
  if (caFile.empty()) {
    SSL_CTX_set_default_verify_paths(context);
  } else if (SSL_CTX_load_verify_file(context, caFile.c_str()) != 1) {
    failOn("ca-file", caFile, "a file of certificates in PEM");
  }
  return tls;
}

TlsState TlsContext::newState() const {
  TlsState state(SSL_new(context_.get()));
  if (!state) throw std::runtime_error("cannot start TLS: " + takeTlsFault());
  return state;
}

TlsState TlsContext::accept() const {
  TlsState state = newState();
  SSL_set_accept_state(state.get());
  return state;
}

TlsState TlsContext::connect(const std::string& host) const {
  TlsState state = newState();
  SSL_set_connect_state(state.get());
  // An address is checked as one, and is not sent as the server's name (RFC 6066 §3).
  if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(state.get()), host.c_str()) == 1) return state;
  if (SSL_set1_host(state.get(), host.c_str()) != 1 || SSL_set_tlsext_host_name(state.get(), host.c_str()) != 1) {
    throw std::runtime_error(fmt::format("cannot start TLS with {}: {}", host, takeTlsFault()));
  }
  return state;
}

std::string takeTlsFault() {
  const unsigned long first = ERR_peek_error();
  ERR_clear_error();
  if (ERR_SYSTEM_ERROR(first)) return std::generic_category().message(ERR_GET_REASON(first));
  const char* reason = ERR_reason_error_string(first);
  return reason != nullptr ? reason : "no cause is known";
}

}  // namespace weir::server
