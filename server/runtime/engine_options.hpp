#pragma once

#include "config/settings.hpp"
#include "engine/engine.hpp"
#include "server/runtime/memory_gauge.hpp"

namespace weir::server {

EngineOptions engineOptionsOf(const config::Settings& settings, MemoryGauge& memory);

}  // namespace weir::server
