#pragma once

#include "server/routes/services.hpp"

namespace weir::server {

class Federation {
public:
  explicit Federation(Services& /*services*/) {}
  void start() {}
  void stop() {}
  static std::shared_ptr<const ContextMap> withRemoteContexts(std::shared_ptr<const ContextMap> local) { return local; }
};

}  // namespace weir::server
