#include <array>

#include "grammar/iri.hpp"
#include "server/connectors/connectors.hpp"
#include "server/http/media.hpp"
#include "server/routes/documents.hpp"
#include "server/routes/handlers.hpp"
#include "server/routes/sparql_text.hpp"

namespace weir::server {
namespace {

constexpr auto startingPoints = std::to_array<std::string_view>({"earliest", "latest"});
constexpr auto registrationFields = std::to_array<std::string_view>({"query", "replace", "from", "language"});
constexpr auto planFormats = std::to_array<std::string_view>({"json", "text"});

Served<QueryStatus> served(const Services& services, QueryStatus status) {
  const std::size_t subscribers = services.logs.subscribersOfQuery(status.name);
  return {std::move(status), subscribers};
}

Response statusResponse(const Services& services, QueryStatus status) {
  return jsonResponse(toJson(served(services, std::move(status))));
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
          .base = parseOptionsOf(call, settings).base};
}

Task<Response> setPaused(Services& services, Call& call, bool paused) {
  Engine& engine = co_await services.engine.enter(Purpose::Advance);
  engine.setPaused(call.name, paused);
  Response response = statusResponse(services, engine.queryStatus(call.name));
  co_await services.committer.saved();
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
  for (QueryStatus& status : engine.queries()) queries.push_back(served(services, std::move(status)));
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
  Response response = statusResponse(services, registered.status);
  if (registered.created) response.status = Status::Created;
  response.headers.push_back({"Location", "/queries/" + percentEncode(registered.status.name)});
  co_await services.committer.saved();
  co_return response;
}

Task<Response> deleteQuery(Services& services, Call& call) {
  Engine& engine = co_await services.engine.enter(Purpose::Free);
  engine.removeQuery(call.name);
  services.connectors->removeObserversOf(call.name);
  co_await services.committer.saved();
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
  const Engine& engine = co_await services.engine.enter();
  const PlanNode plan = engine.plan(call.name);
  co_await services.workers.enter();
  if (asText) co_return makeResponse(Status::Ok, "text/plain", formatPlan(plan));
  co_return jsonResponse(toJson(plan));
}

}  // namespace weir::server
