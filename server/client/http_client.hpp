#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "server/client/http_url.hpp"

namespace weir {

struct HttpReply {
  unsigned status = 0;
  std::string body;
};

/// A blocking client of one server. It never repeats a request.
class HttpClient {
public:
  explicit HttpClient(HttpUrl server);
  ~HttpClient();

  /// Throws std::runtime_error if there is no reply.
  HttpReply post(std::string_view target, std::string_view contentType, std::string_view body);

private:
  class Connection;

  HttpUrl server_;
  std::unique_ptr<Connection> connection_;
};

}  // namespace weir
