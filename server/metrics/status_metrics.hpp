#pragma once

#include <vector>

#include "server/metrics/exposition.hpp"
#include "server/routes/documents.hpp"

namespace weir::server {

/// Lag is measured against `now`.
void writeStreamMetrics(Exposition& out, const std::vector<Served<StreamStatus>>& streams, Instant now);
void writeQueryMetrics(Exposition& out, const std::vector<Served<QueryStatus>>& queries, Instant now);

}  // namespace weir::server
