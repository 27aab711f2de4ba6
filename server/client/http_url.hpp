#pragma once

#include <string>
#include <string_view>

namespace weir {

struct HttpUrl {
  std::string authority;  ///< As written, for the Host header.
  std::string host;       ///< Without the brackets of an IPv6 address.
  std::string port;
  std::string path;
  bool secure = false;
};

/// Reads http://HOST[:PORT]/PATH, or the same with https. Throws InputError for anything else.
HttpUrl parseHttpUrl(std::string_view text);

}  // namespace weir
