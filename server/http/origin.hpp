#pragma once

#include <string>

#include "server/http/message.hpp"

namespace weir::server {

/// The URL that the client asked for, without its query and still encoded (RFC 9112 §3.3). Throws InputError unless
/// it is an IRI.
std::string urlOf(const Request& request);

}  // namespace weir::server
