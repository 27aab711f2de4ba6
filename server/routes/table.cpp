#include "server/routes/table.hpp"

namespace weir::server {

namespace {

std::vector<Route> coreRoutes() {
  using enum Role;
  using enum Route::Body;
  return {
      {"GET", "/streams", listStreams, Read},
      {"GET", "/streams/{name}", showStream, Read},
      {"PUT", "/streams/{name}", configureStream, Admin},
      {"POST", "/streams/{name}", feedStream, Feed, {"time", "base"}, Rdf},
      {"DELETE", "/streams/{name}", deleteStream, Admin},
      {"GET", "/streams/{name}/input", openInput, Feed, {"ack"}},
      {"POST", "/streams/{name}/progress", declareProgress, Feed, {"through"}},
      {"GET", "/streams/{name}/elements", readElements, Read, {"after", "format", "limit"}},

      {"GET", "/queries", listQueries, Read},
      {"POST", "/queries", registerQuery, Admin, {"replace", "from", "language", "partitions"}},
      {"GET", "/queries/{name}", showQuery, Read},
      {"PUT", "/queries/{name}", registerQuery, Admin, {"replace", "from", "language", "partitions"}},
      {"DELETE", "/queries/{name}", deleteQuery, Admin},
      {"POST", "/queries/{name}/pause", pauseQuery, Admin},
      {"POST", "/queries/{name}/resume", resumeQuery, Admin},
      {"GET", "/queries/{name}/plan", showPlan, Read, {"format"}},
      {"GET", "/queries/{name}/results", readResults, Read, {"after", "format", "limit"}},

      {"GET", "/graphs", readGraph, Read, {"default", "graph", "format"}},
      {"PUT", "/graphs", replaceGraph, Admin, {"default", "graph", "base"}, Rdf},
      {"POST", "/graphs", mergeGraph, Admin, {"default", "graph", "base"}, Rdf},
      {"DELETE", "/graphs", deleteGraph, Admin, {"default", "graph"}},
      {"GET", "/graphs/{path}", readGraph, Read, {"format"}},
      {"PUT", "/graphs/{path}", replaceGraph, Admin, {"base"}, Rdf},
      {"POST", "/graphs/{path}", mergeGraph, Admin, {"base"}, Rdf},
      {"DELETE", "/graphs/{path}", deleteGraph, Admin},

      // SPARQL clients add parameters of their own, such as `output` and `timeout`. An update needs Admin.
      {"GET",
       "/sparql",
       serveSparql,
       Read,
       {"query", "format", "language", "base", "default-graph-uri", "named-graph-uri"},
       Text,
       true},
      {"POST",
       "/sparql",
       serveSparql,
       Read,
       {"format", "language", "base", "default-graph-uri", "named-graph-uri", "using-graph-uri",
        "using-named-graph-uri"},
       Sparql,
       true},

      {"POST", "/check", checkQuery, Read, {"language", "base"}},

      // A link to the console may have gathered parameters on its way.
      {"GET", "/", serveFile, Anyone, {}, Text, true},
      {"GET", "/console.js", serveFile, Anyone},
      {"GET", "/console.css", serveFile, Anyone},
      {"GET", "/icon.svg", serveFile, Anyone},
      {"GET", "/licences.txt", serveFile, Anyone},
      {"GET", "/openapi.json", serveFile, Anyone},
      {"GET", "/weir.js", serveFile, Anyone},
      {"GET", "/weir.d.ts", serveFile, Anyone},

      {"GET", "/health", showHealth, Anyone},
      {"GET", "/health/ready", showHealth, Anyone},
      {"GET", "/health/live", showLiveness, Anyone},
      {"GET", "/cluster", showCluster, Read},
      {"GET", "/metrics", showMetrics, Read},
  };
}

}  // namespace

const std::vector<Route>& routeTable() {
  static const std::vector<Route> table = [] {
    std::vector<Route> routes = coreRoutes();
    for (Route& route : connectorRoutes()) routes.push_back(std::move(route));
    for (Route& route : csparqlRoutes()) routes.push_back(std::move(route));
    return routes;
  }();
  return table;
}

}  // namespace weir::server
