#include "server/routes/table.hpp"

namespace weir::server {

std::vector<Route> connectorRoutes() {
  return {};
}

}  // namespace weir::server
