#pragma once

#include "server/metrics/exposition.hpp"

namespace weir::server {

/// The process_* metrics of Prometheus's own client libraries. One that the system does not tell is left out.
void writeProcessMetrics(Exposition& out);

}  // namespace weir::server
