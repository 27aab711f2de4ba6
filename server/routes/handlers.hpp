#pragma once

#include <string>

#include "server/http/message.hpp"
#include "server/http/url.hpp"
#include "server/routes/services.hpp"

namespace weir::server {

/// A request that has found its route.
struct Call {
  Request request;
  std::string name;  ///< The route's {name} or {path}, decoded.
  Parameters parameters;
  std::string id;  ///< Its {id}.

  /// If set, this goes before the name of a stream that a query registers under a bare word.
  std::string streamBase;

  bool isStale = false;  ///< The node could not catch up with its cluster, which may have what it lacks.
};

/// A handler may start on the event loop, and must leave it before any work that can take long. The call outlives it.
using Handler = Task<Response>(Services&, Call&);

Handler listStreams, showStream, configureStream, deleteStream, declareProgress;
Handler feedStream, openInput;
Handler listQueries, showQuery, registerQuery, deleteQuery, pauseQuery, resumeQuery, showPlan;
Handler readResults, readElements;
Handler readGraph, replaceGraph, mergeGraph, deleteGraph;
Handler serveSparql, checkQuery;
Handler serveFile;
Handler showHealth, showLiveness, showMetrics, showCluster;

}  // namespace weir::server
