#pragma once

#include <functional>
#include <stop_token>

#include "server/http/message.hpp"
#include "server/runtime/log.hpp"

namespace weir::demo {

/// Gives the server the city's map, queries and recent past, calls `onReady`, and then feeds it until told to stop.
/// On data from an earlier run, it only adds what is missing.
void simulateCity(server::RequestHandler& server, server::Log& log, const std::stop_token& stop,
                  const std::function<void()>& onReady);

}  // namespace weir::demo
