#pragma once

// In a cluster, one node runs the connectors, and tells the others what they have done.

#include <map>

#include "server/connectors/status.hpp"

namespace weir::server {

using Activities = std::map<ConnectorKey, Activity>;

std::string encode(const Activities& activities);

/// Throws DamagedError.
Activities decodeActivities(std::string_view bytes);

}  // namespace weir::server
