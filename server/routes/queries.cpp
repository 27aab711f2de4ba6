#include <array>

#include "grammar/iri.hpp"
#include "server/cluster/view.hpp"
#include "server/connectors/connectors.hpp"
#include "server/http/media.hpp"
#include "server/routes/documents.hpp"
#include "server/routes/handlers.hpp"
#include "server/routes/sparql_text.hpp"

namespace weir::server {
namespace {

constexpr auto startingPoints = std::to_array<std::string_view>({"earliest", "latest"});
constexpr auto registrationFields =
    std::to_array<std::string_view>({"query", "replace", "from", "language", "partitions"});
constexpr auto planFormats = std::to_array<std::string_view>({"json", "text"});

Served<QueryStatus> served(const Services& services, QueryStatus status, const ClusterView* cluster) {
  const std::size_t subscribers = services.logs.subscribersOfQuery(status.name);
  Served<QueryStatus> query{std::move(status), subscribers};
  if (!cluster) return query;
  const auto nodes = cluster->nodesOfQueries.find(query.status.name);
  query.nodes = nodes == cluster->nodesOfQueries.end() ? std::vector<std::string>() : nodes->second;
  return query;
}

Response statusResponse(const Services& services, QueryStatus status) {
  return jsonResponse(toJson(served(services, std::move(status), services.journal->cluster().get())));
}

/// In a cluster, a query begins to run only once it is saved.
QueryStatus statusOnceSaved(const Engine& engine, QueryStatus registered) {
  try {
    QueryStatus current = engine.queryStatus(registered.name);
    return current.number == registered.number ? current : registered;
  } catch (const NotFoundError&) {
    return registered;
  }
}

std::size_t partitionsOf(const Parameters& parameters) {
  constexpr std::size_t most = 64;
  const std::size_t partitions = parameters.number("partitions").value_or(1);
  if (partitions < 1 || partitions > most) {
    throw InputError("the parameter 'partitions' must be from 1 to " + std::to_string(most));
  }
  return partitions;
}

QueryRequest takeRegistration(Call& call, const config::Settings& settings) {
  ParsedQuery query = takeQuery(call, settings);
  call.parameters.refuseAllBut(registrationFields);
  if (auto& clause = query.tree.registration; clause && clause->asStream && !isAbsoluteIri(clause->name)) {
    clause->name.insert(0, call.streamBase);
  }
  return {.name = call.name,
          .text = std::move(query.text),
          .query = std::move(query.tree),
          .replace = call.parameters.flag("replace"),
          .fromEarliest = call.parameters.choice("from", startingPoints) == "earliest",
          .base = parseOptionsOf(call, settings).base,
          .partitions = partitionsOf(call.parameters)};
}

Task<Response> setPaused(Services& services, Call& call, bool paused) {
  Engine& engine = co_await services.engine.enter(Purpose::Advance);
  engine.setPaused(call.name, paused);
  Response response = statusResponse(services, engine.queryStatus(call.name));
  co_await services.journal->saved();
  co_return response;
}

bool wantsText(const Call& call) {
  if (const auto format = call.parameters.choice("format", planFormats)) return *format == "text";
  const Accept accept(call.request);
  return accept.preferenceFor("text/plain") > accept.preferenceFor("application/json");
}

}  // namespace

Task<Response> listQueries(Services& services, Call& /*call*/) {
  const Engine& engine = co_await services.engine.enter();
  std::vector<Served<QueryStatus>> queries;
  const std::shared_ptr<const ClusterView> cluster = services.journal->cluster();
  for (QueryStatus& status : engine.queries()) queries.push_back(served(services, std::move(status), cluster.get()));
  co_await services.workers.enter();
  co_return jsonResponse(toJson(queries));
}

Task<Response> showQuery(Services& services, Call& call) {
  const Engine& engine = co_await services.engine.enter();
  co_return statusResponse(services, engine.queryStatus(call.name));
}

Task<Response> registerQuery(Services& services, Call& call) {
  co_await services.workers.enter();
  const QueryRequest request = takeRegistration(call, services.settings);
  Registered registered;
  const auto start = [&](Engine& engine, const RemoteAnswers& answers) {
    registered = engine.registerQuery(request, wallClock(), &answers);
  };
  Finishing<std::size_t> starting(runOnEngine(services, Purpose::Change, 0, request.text, start));
  co_await starting;
  co_await services.journal->saved();
  Response response = statusResponse(services, statusOnceSaved(services.journal->engine(), registered.status));
  if (registered.created) response.status = Status::Created;
  response.headers.push_back({"Location", "/queries/" + percentEncode(registered.status.name)});
  co_return response;
}

Task<Response> deleteQuery(Services& services, Call& call) {
  Engine& engine = co_await services.engine.enter(Purpose::FreeQuery);
  engine.removeQuery(call.name);
  services.connectors->removeObserversOf(call.name);
  co_await services.journal->saved();
  co_return emptyResponse();
}

Task<Response> pauseQuery(Services& services, Call& call) {
  return setPaused(services, call, true);
}

Task<Response> resumeQuery(Services& services, Call& call) {
  return setPaused(services, call, false);
}

Task<Response> showPlan(Services& services, Call& call) {
  const bool asText = wantsText(call);
  co_await services.engine.enter();
  Finishing<PlanNode> asking(services.journal->plan(call.name));
  co_await asking;
  const PlanNode plan = asking.take();
  co_await services.workers.enter();
  if (asText) co_return makeResponse(Status::Ok, "text/plain", formatPlan(plan));
  co_return jsonResponse(toJson(plan));
}

}  // namespace weir::server
