#pragma once

#include <string>

#include "server/http/message.hpp"

namespace weir::server {

/// Whether the body is compressed, by its Content-Encoding or its first bytes. Throws HttpError for an unknown coding.
bool isCompressed(const Request& request);

// These can take long. They throw InputError for bad data, and HttpError as soon as the result passes the limit.

void decompressBody(Request& request, BodyLimit limit);

/// Bytes that do not start like gzip stay as they are. `used` is how much of the limit other parts have taken.
std::string decompressedIfGzip(std::string bytes, BodyLimit limit, std::size_t used = 0);

}  // namespace weir::server
