#pragma once

#include <string>
#include <vector>

#include "server/http/message.hpp"

namespace weir::server {

struct FormPart {
  std::string name;  ///< The file's, or else the field's.
  Request content;   ///< Its headers and body.
};

/// The parts of a multipart/form-data body (RFC 7578). Throws InputError.
std::vector<FormPart> splitMultipart(const Request& request);

}  // namespace weir::server
