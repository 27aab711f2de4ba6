#pragma once

#include <optional>
#include <string>

#include "server/http/message.hpp"

namespace weir::server {

/// The request's bearer token (RFC 6750 §2). It is taken out of the header and the URL, so nothing later can show it.
/// One in the URL counts only where a browser cannot set a header: for a WebSocket or an event stream.
std::optional<std::string> takeBearerToken(Request& request);

}  // namespace weir::server
