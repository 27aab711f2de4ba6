#pragma once

#include "server/routes/services.hpp"

namespace weir::server {

class Mappings {
public:
  explicit Mappings(Services& /*services*/) {}
  void start() {}
};

}  // namespace weir::server
