#include "server/routes/table.hpp"

namespace weir::server {

const std::vector<Route>& routeTable() {
  using enum Route::Body;
  static const std::vector<Route> table{
      {"GET", "/streams", listStreams},
      {"GET", "/streams/{name}", showStream},
      {"PUT", "/streams/{name}", configureStream},
      {"POST", "/streams/{name}", feedStream, {"time", "base"}, Rdf},
      {"DELETE", "/streams/{name}", deleteStream},
      {"GET", "/streams/{name}/input", openInput, {"ack"}},
      {"POST", "/streams/{name}/progress", declareProgress, {"through"}},
      {"GET", "/streams/{name}/elements", readElements, {"after", "format", "limit"}},

      {"GET", "/queries", listQueries},
      {"POST", "/queries", registerQuery, {"replace", "from", "language"}},
      {"GET", "/queries/{name}", showQuery},
      {"PUT", "/queries/{name}", registerQuery, {"replace", "from", "language"}},
      {"DELETE", "/queries/{name}", deleteQuery},
      {"POST", "/queries/{name}/pause", pauseQuery},
      {"POST", "/queries/{name}/resume", resumeQuery},
      {"GET", "/queries/{name}/plan", showPlan, {"format"}},
      {"GET", "/queries/{name}/results", readResults, {"after", "format", "limit"}},

      {"GET", "/graphs", readGraph, {"default", "graph", "format"}},
      {"PUT", "/graphs", replaceGraph, {"default", "graph", "base"}, Rdf},
      {"POST", "/graphs", mergeGraph, {"default", "graph", "base"}, Rdf},
      {"DELETE", "/graphs", deleteGraph, {"default", "graph"}},
      {"GET", "/graphs/{path}", readGraph, {"format"}},
      {"PUT", "/graphs/{path}", replaceGraph, {"base"}, Rdf},
      {"POST", "/graphs/{path}", mergeGraph, {"base"}, Rdf},
      {"DELETE", "/graphs/{path}", deleteGraph},

      // SPARQL clients add parameters of their own, such as `output` and `timeout`.
      {"GET",
       "/sparql",
       serveSparql,
       {"query", "format", "language", "base", "default-graph-uri", "named-graph-uri"},
       Text,
       true},
      {"POST",
       "/sparql",
       serveSparql,
       {"format", "language", "base", "default-graph-uri", "named-graph-uri", "using-graph-uri",
        "using-named-graph-uri"},
       Sparql,
       true},

      {"GET", "/health", showHealth},
      {"GET", "/metrics", showMetrics},
  };
  return table;
}

}  // namespace weir::server
