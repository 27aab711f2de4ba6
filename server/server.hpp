#pragma once

#include <functional>
#include <stop_token>

#include "config/load.hpp"
#include "engine/rdf/read.hpp"

namespace weir::server {

class Log;
class RequestHandler;

/// A client within the process, on a thread of its own. Its requests wait until the server is ready.
using Resident = std::function<void(RequestHandler&, Log&, const config::Address&, const std::stop_token&)>;

/// Serves until SIGTERM or SIGINT. `onReady` is given the address once connections are taken.
void serve(const config::Loaded& configuration, const config::ValueReaders& readers,
           const std::shared_ptr<const ContextMap>& contexts,
           const std::function<void(const config::Address&)>& onReady, const Resident& resident);

}  // namespace weir::server
