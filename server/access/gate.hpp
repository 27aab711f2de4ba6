#pragma once

#include <iosfwd>
#include <optional>
#include <string>

#include "server/access/sites.hpp"
#include "server/access/tokens.hpp"
#include "server/runtime/log.hpp"

namespace weir::server {

/// What a request asks for.
struct Need {
  std::optional<Role> role;  ///< None if there is no such route, which any caller with a token may be told.
  std::string action;        ///< As a refusal names it.
};

/// Decides who is let in.
class Gate {
public:
  /// `onLoopback` is of the addresses listened on. An admin token that has to be made is shown on `console`. Throws
  /// std::runtime_error if a file of tokens cannot be used.
  Gate(const config::Settings& settings, bool onLoopback, Log& log, std::ostream& console);

  /// Takes the token out of the request, and puts its roles in.
  [[nodiscard]] Admission admit(Request& request, const Need& need) const;

private:
  Sites sites_;
  std::optional<Tokens> tokens_;  ///< None if no token is asked for.
};

}  // namespace weir::server
