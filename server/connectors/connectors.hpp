#pragma once

#include "server/routes/services.hpp"

namespace weir::server {

class Connectors {
public:
  explicit Connectors(Services& /*services*/) {}
  void start() {}
  void stop() {}
};

}  // namespace weir::server
