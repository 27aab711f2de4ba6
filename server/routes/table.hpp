#pragma once

#include <string_view>
#include <vector>

#include "server/http/problem.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {

struct Route {
  enum class Body { Text, Rdf, Sparql };

  std::string_view method;  ///< GET serves HEAD as well.
  std::string_view path;    ///< As in OpenAPI, with {name} for one segment and {path} for all that follow.
  Handler* handler;
  Role role = Role::Admin;  ///< The least that a caller needs.
  std::vector<std::string_view> parameters;
  Body body = Body::Text;  ///< Decides the limit on its size.
  bool ignoresOtherParameters = false;
  Response (*refuse)(const Problem&) = problemResponse;  ///< Words what the handler throws.
};

const std::vector<Route>& routeTable();

/// Its part for sources, sinks and observers.
std::vector<Route> connectorRoutes();

/// Its part for the clients of C-SPARQL.
std::vector<Route> csparqlRoutes();

}  // namespace weir::server
