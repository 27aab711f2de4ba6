#pragma once

#include "server/routes/table.hpp"

namespace weir::server {

/// What a node of a cluster must catch up with before the route's handler runs. A change needs nothing, since the log
/// gives it its place.
std::optional<Scope> scopeOf(const Route& route, const Call& call);

}  // namespace weir::server
