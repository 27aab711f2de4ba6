#pragma once

#include <string>
#include <vector>

#include "server/http/problem.hpp"

namespace weir::server {

/// An http, https, ws, wss, mqtt or mqtts URL, as libcurl reads it. What is judged is then what is reached.
struct Url {
  /// Throws InputError, which shows no password or query.
  explicit Url(const std::string& text);

  /// Without its user, password and query, which may be secret.
  [[nodiscard]] std::string shown() const;

  std::string whole;   ///< Normalised, without a fragment.
  std::string scheme;  ///< In lower case, as the host is.
  std::string host;    ///< IPv6 has its brackets.
  std::string port;    ///< The scheme's own if none is written.
  std::string path;    ///< Still encoded, without . and .. segments.
  std::string query;
  std::string user;  ///< Decoded, as the password is.
  std::string password;
};

/// What the server may reach on a client's word.
class AllowList {
public:
  /// Takes the setting allowed-urls.
  explicit AllowList(const std::vector<std::string>& entries);

  /// Says what `auto` stands for. Call it before any other thread has the list.
  void noteListening(bool onLoopback) { allowsLoopback_ |= isAuto_ && onLoopback; }

  [[nodiscard]] bool allows(const Url& url) const;

  /// Throws HttpError with a 403 that names the setting.
  void require(const Url& url) const;

private:
  std::vector<Url> prefixes_;
  bool isAuto_ = false;
  bool allowsLoopback_ = false;
};

}  // namespace weir::server
