#pragma once

#include <vector>

#include "server/connectors/status.hpp"
#include "server/metrics/exposition.hpp"

namespace weir::server {

/// All of `connectors` are of that kind.
void writeConnectorMetrics(Exposition& out, ConnectorKind kind, const std::vector<ConnectorStatus>& connectors);

}  // namespace weir::server
