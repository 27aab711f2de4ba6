#include "server/routes/router.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/suggest.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/routes/content_coding.hpp"
#include "server/routes/path.hpp"
#include "server/routes/scopes.hpp"
#include "server/routes/table.hpp"

namespace weir::server {
namespace {

const Route* findRoute(std::string_view method, const Path& path) {
  if (method == "HEAD") method = "GET";
  const auto found = std::ranges::find_if(
      routeTable(), [&](const Route& route) { return route.path == path.pattern && route.method == method; });
  return found == routeTable().end() ? nullptr : &*found;
}

/// With a & typed for the ?, a token is part of the path.
std::string_view shownPath(const Request& request) {
  const std::string_view path = splitTarget(request.target).path;
  return path.substr(0, path.find("&access_token="));
}

Response notFound(const Request& request, const Path& path) {
  std::vector<std::string_view> known;
  for (const Route& route : routeTable()) known.push_back(route.path);
  std::string advice =
      "the routes start with /streams, /queries, /graphs, /sparql or /health, and /openapi.json lists all";
  if (const auto nearest = config::nearestName(path.pattern, known)) {
    advice = fmt::format("did you mean {}?", *nearest);
  } else if (path.encodedName.ends_with(':')) {
    advice = "a name that is an IRI must be percent-encoded";
  }
  return problemResponse(
      {Status::NotFound, fmt::format("there is nothing at {}; {}", quote(shownPath(request)), advice)});
}

Response noRoute(const Request& request, const Path& path) {
  std::vector<std::string_view> methods;
  for (const Route& route : routeTable()) {
    if (route.path != path.pattern) continue;
    methods.push_back(route.method);
    if (route.method == "GET") methods.emplace_back("HEAD");
  }
  if (methods.empty()) return notFound(request, path);
  const std::string allowed = fmt::to_string(fmt::join(methods, ", "));
  Response response = problemResponse(
      {Status::MethodNotAllowed, fmt::format("{} takes {}, not {}", path.pattern, allowed, quote(request.method))});
  response.headers.push_back({"Allow", allowed});
  return response;
}

Call callOf(Request request, const Route& route, const Path& path) {
  Call call;
  call.name = percentDecode(path.encodedName);
  call.id = percentDecode(path.encodedId);
  if (!isPrintable(call.name)) {
    throw InputError("a name must be UTF-8 without control characters, not " + quote(escapeControls(call.name)));
  }
  call.parameters.add(splitTarget(request.target).query);
  if (!route.ignoresOtherParameters) call.parameters.refuseAllBut(route.parameters);
  call.request = std::move(request);
  return call;
}

/// Ends with the route's own task, which is yet to be started.
Task<Task<Response>> prepareFor(const Route& route, Services& services, Call& call, BodyLimit limit,
                                std::optional<Scope> scope) {
  if (scope) {
    co_await services.engine.enter();
    Finishing<bool> catchingUp(services.journal->catchUp(*std::move(scope)));
    co_await catchingUp;
    call.isStale = services.journal->health() != Journal::Health::Ok;
  }
  if (isCompressed(call.request)) {
    co_await services.workers.enter();
    decompressBody(call.request, limit);
  }
  co_return route.handler(services, call);
}

BodyLimit bodyLimitOf(const Route* route, const config::Settings& settings) {
  // A request without a route gets the larger limit, so that its answer tells of the route and not of the size.
  const BodyLimit ofQuery{settings.maxQuerySize, "max-query-size"};
  const BodyLimit ofMessage{settings.maxMessageSize, "max-message-size"};
  if (route == nullptr || route->body == Route::Body::Rdf) return ofMessage;
  // Only its handler can tell a query from an update, and it applies the limit of each.
  return route->body == Route::Body::Sparql && ofMessage.bytes > ofQuery.bytes ? ofMessage : ofQuery;
}

Need needOf(const Request& request, const Route* route) {
  if (route == nullptr) return {};
  // The handler would refuse it too, but only after reading it.
  const bool declaresUpdate =
      route->body == Route::Body::Sparql &&
      lowerCase(request.header("content-type").value_or("")).starts_with("application/sparql-update");
  if (declaresUpdate) return {Role::Admin, "an update"};
  return {route->role, fmt::format("{} {}", route->method, route->path)};
}

/// The request as the log shows it.
std::string lineOf(const Request& request) {
  return request.method + ' ' + shortened(shownPath(request), 200);
}

}  // namespace

Admission Router::admit(Request& request) const {
  const Route* route = findRoute(request.method, pathOf(request.target, services_.settings));
  Admission admission = gate_.admit(request, needOf(request, route));
  admission.bodyLimit = bodyLimitOf(route, services_.settings);
  if (admission.answer && services_.log.showsDebug()) {
    services_.log.debug(fmt::format("{}: {}", lineOf(request), static_cast<int>(admission.answer->status)));
  }
  return admission;
}

void Router::handle(Request request, std::function<void(Response)> respond) {
  Log& log = services_.log;
  const std::string line = lineOf(request);
  const Path path = pathOf(request.target, services_.settings);
  const Route* route = findRoute(request.method, path);
  const auto onResult = [&log, line, prefix = path.prefix, respond = std::move(respond)](Response response) {
    if (log.showsDebug()) log.debug(fmt::format("{}: {}", line, static_cast<int>(response.status)));
    for (Header& header : response.headers) {
      if (header.name == "Location") header.value.insert(0, prefix);
    }
    respond(std::move(response));
  };
  if (route == nullptr) return onResult(noRoute(request, path));
  const auto call = std::make_shared<Call>();
  const auto onError = [&log, line, route, call, onResult](const std::exception_ptr& error) {
    Problem problem = problemOf(error);
    if (problem.status == Status::InternalError) log.error(line + " failed: " + problem.detail);
    if (call->isStale && (problem.status == Status::NotFound || problem.status == Status::Gone)) {
      problem = {Status::Unavailable,
                 "this node is out of touch with its cluster, and does not have what is asked for"};
    }
    onResult(route->refuse(problem));
  };
  try {
    *call = callOf(std::move(request), *route, path);
    const auto onResultKeepingCall = [call, onResult](Response response) { onResult(std::move(response)); };
    const auto start = [onResultKeepingCall, onError](Task<Response> task) {
      std::move(task).start(onResultKeepingCall, onError);
    };
    std::optional<Scope> scope = services_.isInCluster() ? scopeOf(*route, *call) : std::nullopt;
    if (!scope && !isCompressed(call->request)) return start(route->handler(services_, *call));
    prepareFor(*route, services_, *call, bodyLimitOf(route, services_.settings), std::move(scope))
        .start(start, onError);
  } catch (const std::exception&) {
    onError(std::current_exception());
  }
}

}  // namespace weir::server
