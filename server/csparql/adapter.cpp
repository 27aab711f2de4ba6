#include "server/csparql/adapter.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace weir::server {
namespace csparql {
namespace {

/// A 500 with a JSON string. What only asks the client to try again keeps its status.
Response refusal(const Problem& problem) {
  std::string place;
  for (const auto& [name, number] : problem.numbers) {
    if (name == "line" || name == "column") place += fmt::format("{}{} {}", place.empty() ? "" : ", ", name, number);
  }
  Response response = message(place.empty() ? problem.detail : place + ": " + problem.detail);
  const bool passes = problem.status == Status::TooManyRequests || problem.status == Status::Unavailable ||
                      problem.status == Status::InsufficientStorage;
  response.status = passes ? problem.status : Status::InternalError;
  if (passes) response.headers.push_back({"Retry-After", "1"});
  return response;
}

}  // namespace

Response message(const std::string& text) {
  return document(text);
}

Response document(const nlohmann::ordered_json& json) {
  return jsonResponse(json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

Call innerCall(const Call& outer, std::string contentType, std::string body, std::string_view parameters) {
  const Request& sent = outer.request;
  Call call{.request = {.method = sent.method,
                        .target = sent.target,
                        .body = std::move(body),
                        .secure = sent.secure,
                        .roles = sent.roles},
            .name = outer.name,
            .id = outer.id};
  if (!contentType.empty()) call.request.headers.push_back({"content-type", std::move(contentType)});
  if (auto host = sent.header("host")) call.request.headers.push_back({"host", std::move(*host)});
  call.parameters.add(parameters);
  return call;
}

Task<Response> forward(Handler& handler, Services& services, Call call) {
  Finishing<Response> handling(handler(services, call));
  co_await handling;
  Response response = handling.take();
  if (response.status >= Status::BadRequest) {
    throw HttpError(response.status, nlohmann::ordered_json::parse(response.body).at("detail").get<std::string>());
  }
  co_return response;
}

}  // namespace csparql

std::vector<Route> csparqlRoutes() {
  using enum Role;
  using enum Route::Body;
  std::vector<Route> routes{
      {"GET", "/csparql/streams", csparql::listStreams, Read},
      {"GET", "/csparql/streams/{name}", csparql::showStream, Read},
      {"PUT", "/csparql/streams/{name}", csparql::createStream, Admin},
      {"POST", "/csparql/streams/{name}", csparql::feedStream, Feed, {}, Rdf},
      {"DELETE", "/csparql/streams/{name}", csparql::deleteStream, Admin},
      {"GET", "/csparql/queries", csparql::listQueries, Read},
      {"GET", "/csparql/queries/{name}", csparql::showQuery, Read},
      {"PUT", "/csparql/queries/{name}", csparql::registerQuery, Admin},
      {"POST", "/csparql/queries/{name}", csparql::actOnQuery, Admin},
      {"DELETE", "/csparql/queries/{name}", csparql::deleteQuery, Admin},
      {"GET", "/csparql/queries/{name}/observers", csparql::listObservers, Read},
      {"GET", "/csparql/queries/{name}/observers/{id}", csparql::showObserver, Read},
      {"DELETE", "/csparql/queries/{name}/observers/{id}", csparql::deleteObserver, Admin},
      {"GET", "/csparql/kb", csparql::askKnowledge, Read, {"query"}},
      {"POST", "/csparql/kb", csparql::changeKnowledge, Admin, {}, Rdf},
  };
  for (Route& route : routes) route.refuse = csparql::refusal;
  return routes;
}

}  // namespace weir::server
