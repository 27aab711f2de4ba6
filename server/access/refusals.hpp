#pragma once

// The answers to a caller without the right token, with their challenges (RFC 6750 §3).

#include <string_view>

#include "server/http/message.hpp"

namespace weir::server {

Response tokenMissing();
Response tokenUnknown();

/// `action` is what was asked for, such as "an update".
Response roleTooSmall(Role needed, std::string_view action);

}  // namespace weir::server
