#pragma once

#include <optional>

#include "server/http/message.hpp"

namespace weir::server {

/// The refusal of an upgrade that breaks RFC 6455 §4.2.1. Beast's own would not be a problem in JSON.
std::optional<Response> refusalOfHandshake(const Request& upgrade);

}  // namespace weir::server
