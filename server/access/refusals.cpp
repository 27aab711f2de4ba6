#include "server/access/refusals.hpp"

#include <fmt/core.h>

#include "server/http/problem.hpp"

namespace weir::server {
namespace {

Response challenge(Status status, std::string detail, std::string_view parameters = {}) {
  Response response = problemResponse({status, std::move(detail)});
  response.headers.push_back({"WWW-Authenticate", fmt::format(R"(Bearer realm="weir"{})", parameters)});
  return response;
}

}  // namespace

Response tokenMissing() {
  return challenge(Status::Unauthorized,
                   "this needs a token, in the header 'Authorization: Bearer TOKEN'; only a WebSocket or an event "
                   "stream may give it as the parameter 'access_token'");
}

Response tokenUnknown() {
  return challenge(Status::Unauthorized, "the token is not one of this server's", R"(, error="invalid_token")");
}

Response roleTooSmall(Role needed, std::string_view action) {
  return challenge(Status::Forbidden, fmt::format("{} needs a token with the role {}", action, roleName(needed)),
                   fmt::format(R"(, error="insufficient_scope", scope="{}")", roleName(needed)));
}

}  // namespace weir::server
