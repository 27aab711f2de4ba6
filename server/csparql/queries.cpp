#include <array>
#include <nlohmann/json.hpp>

#include "grammar/input_error.hpp"
#include "server/connectors/routes.hpp"
#include "server/csparql/adapter.hpp"
#include "server/http/media.hpp"
#include "server/http/origin.hpp"
#include "server/http/text.hpp"

namespace weir::server::csparql {
namespace {

using Json = nlohmann::ordered_json;

constexpr auto actions = std::to_array<std::string_view>({"pause", "restart"});

const char* wordFor(QueryState state) {
  if (state == QueryState::Running) return "RUNNING";
  return state == QueryState::Paused ? "PAUSED" : "FAILED";
}

Json describe(const QueryStatus& query) {
  return {{"id", query.name},
          {"type", query.publishes.empty() ? "query" : "stream"},
          {"streams", query.streams},
          {"body", query.text},
          {"status", wordFor(query.state)}};
}

Json describeObserver(const Json& observer) {
  return {{"id", observer.at("id")}, {"observer", observer.at("url")}};
}

/// The address that the client was given. It sends its later calls to the URLs that it gets back.
std::string baseOf(const Request& request) {
  std::string url = urlOf(request);
  url.resize(url.find("/queries/", url.find("//") + 2));
  return url;
}

std::string queryUrl(const Call& call) {
  return baseOf(call.request) + "/queries/" + percentEncode(call.name);
}

Task<Response> setPaused(Services& services, Call& call, bool paused) {
  Engine& engine = co_await services.engine.enter(Purpose::Advance);
  const std::string state = "the query " + quote(call.name) + (paused ? " is paused" : " is running");
  if (engine.queryStatus(call.name).state == (paused ? QueryState::Paused : QueryState::Running)) {
    throw ConflictError(state + " already");
  }
  engine.setPaused(call.name, paused);
  co_await services.journal->saved();
  co_return message(state);
}

Task<Response> observe(Services& services, Call& call) {
  const std::string observers = queryUrl(call) + "/observers/";
  const std::string_view callback = trimmed(call.request.body);
  if (!isPrintable(callback)) throw InputError("expected action=pause, action=restart or a callback URL");
  const Engine& engine = co_await services.engine.enter();
  Json observer;
  observer["url"] = callback;
  observer["format"] = engine.queryStatus(call.name).head->kind == ResultKind::Graph ? "rdfjson" : "json";
  Finishing<Response> adding(forward(addObserver, services, innerCall(call, "application/json", observer.dump())));
  co_await adding;
  co_return message(observers + percentEncode(Json::parse(adding.take().body).at("id").get<std::string>()));
}

}  // namespace

Task<Response> listQueries(Services& services, Call& /*call*/) {
  const Engine& engine = co_await services.engine.enter();
  const std::vector<QueryStatus> queries = engine.queries();
  co_await services.workers.enter();
  Json list = Json::array();
  for (const QueryStatus& query : queries) list.push_back(describe(query));
  co_return document(list);
}

Task<Response> showQuery(Services& services, Call& call) {
  const Engine& engine = co_await services.engine.enter();
  co_return document(describe(engine.queryStatus(call.name)));
}

Task<Response> registerQuery(Services& services, Call& call) {
  const std::string url = queryUrl(call);
  Call inner = innerCall(call, call.request.header("content-type").value_or(""), std::move(call.request.body));
  inner.streamBase = baseOf(call.request) + "/streams/";
  Finishing<Response> registering(forward(server::registerQuery, services, std::move(inner)));
  co_await registering;
  co_return message(url);
}

/// In C-SPARQL a query's stream goes with it. Here it stays while another query reads it.
Task<Response> deleteQuery(Services& services, Call& call) {
  const Engine& engine = co_await services.engine.enter();
  Call ofStream = innerCall(call);
  ofStream.name = engine.queryStatus(call.name).publishes;
  const bool dropsStream = !ofStream.name.empty() && engine.streamStatus(ofStream.name).readers.empty();
  Finishing<Response> deleting(forward(server::deleteQuery, services, innerCall(call)));
  co_await deleting;
  if (dropsStream) {
    Finishing<Response> dropping(forward(server::deleteStream, services, std::move(ofStream)));
    co_await dropping;
  }
  co_return message("the query " + quote(call.name) + " is unregistered");
}

Task<Response> actOnQuery(Services& services, Call& call) {
  if (!call.request.body.starts_with("action=")) return observe(services, call);
  call.parameters.add(trimmed(call.request.body));
  return setPaused(services, call, call.parameters.choice("action", actions) == "pause");
}

Task<Response> listObservers(Services& services, Call& call) {
  Finishing<Response> listing(forward(server::listObservers, services, innerCall(call)));
  co_await listing;
  Json list = Json::array();
  for (const Json& observer : Json::parse(listing.take().body)) list.push_back(describeObserver(observer));
  co_return document(list);
}

Task<Response> showObserver(Services& services, Call& call) {
  Finishing<Response> showing(forward(server::showObserver, services, innerCall(call)));
  co_await showing;
  co_return document(describeObserver(Json::parse(showing.take().body)));
}

Task<Response> deleteObserver(Services& services, Call& call) {
  Finishing<Response> deleting(forward(server::deleteObserver, services, innerCall(call)));
  co_await deleting;
  co_return message("the observer " + quote(call.id) + " is unregistered");
}

}  // namespace weir::server::csparql
