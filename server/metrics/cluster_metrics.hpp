#pragma once

#include "server/cluster/view.hpp"
#include "server/metrics/exposition.hpp"

namespace weir::server {

void writeClusterMetrics(Exposition& out, const ClusterView& cluster);

}  // namespace weir::server
