#pragma once

#include <iosfwd>

#include "config/settings.hpp"
#include "server/access/tokens.hpp"

namespace weir::server {

/// The digest of the admin token that the server made for itself. If the data folder has none, this makes a token,
/// stores its digest and shows the token on `console`. Throws std::runtime_error, and never replaces a damaged file.
Digest ownAdminToken(const config::Settings& settings, std::ostream& console);

}  // namespace weir::server
