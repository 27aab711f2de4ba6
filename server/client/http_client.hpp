#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "server/client/http_url.hpp"
#include "server/net/tls.hpp"

namespace weir {

struct HttpReply {
  unsigned status = 0;
  std::string body;
  std::string retryAfter;
};

/// What lets a client in, and whom it trusts.
struct Credentials {
  std::string token;   ///< Empty for none.
  std::string caFile;  ///< Empty for the system's certificate authorities.
};

/// A blocking client of one server. It never repeats a request.
class HttpClient {
public:
  HttpClient(HttpUrl server, const Credentials& credentials);
  ~HttpClient();

  /// Throws std::runtime_error if there is no reply.
  HttpReply post(std::string_view target, std::string_view contentType, std::string_view body);

private:
  class Connection;

  HttpUrl server_;
  std::string token_;
  std::optional<server::TlsContext> tls_;
  std::unique_ptr<Connection> connection_;
};

}  // namespace weir
