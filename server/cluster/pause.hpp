#pragma once

#include "server/runtime/pause.hpp"

namespace weir::server::cluster {

using Steady = std::chrono::steady_clock;

/// Between two tries at what JetStream has not done.
inline constexpr std::chrono::milliseconds retryPause(100);

}  // namespace weir::server::cluster
