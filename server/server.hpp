#pragma once

#include <functional>

#include "config/load.hpp"
#include "engine/rdf/read.hpp"

namespace weir::server {

/// Serves until SIGTERM or SIGINT. `onReady` is given the address once connections are taken.
void serve(const config::Loaded& configuration, const config::ValueReaders& readers,
           const std::shared_ptr<const ContextMap>& contexts,
           const std::function<void(const config::Address&)>& onReady);

}  // namespace weir::server
