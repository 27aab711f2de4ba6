#pragma once

#include <chrono>

#include "engine/stream/instant.hpp"

namespace weir::server {

inline Instant wallClock() {
  return std::chrono::time_point_cast<Duration>(std::chrono::system_clock::now());
}

}  // namespace weir::server
