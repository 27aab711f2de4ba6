#include "server/connectors/routes.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include "engine/rdf/encoding.hpp"
#include "server/connectors/connectors.hpp"
#include "server/http/media.hpp"
#include "server/http/text.hpp"
#include "server/routes/table.hpp"

namespace weir::server {
namespace {

using enum ConnectorKind;

/// Throws NotFoundError for an observer whose query does not exist.
ConnectorKey keyOf(const Engine& engine, const Call& call, ConnectorKind kind) {
  if (kind != Observer) return {kind, {}, call.name};
  return {kind, engine.queryStatus(call.name).name, call.id};
}

/// It leaves out the user and password, so that they can be changed, and cannot be guessed from it.
std::string observerIdOf(const Url& url) {
  const std::string address = url.shown() + '?' + url.query;
  return fmt::format("{:016x}", XXH3_64bits(address.data(), address.size()));
}

std::string locationOf(const ConnectorKey& key) {
  const std::string own = '/' + key.section() + '/' + percentEncode(key.name);
  return key.kind == Observer ? "/queries/" + percentEncode(key.query) + own : own;
}

Definition takeDefinition(Call& call, ConnectorKind kind) {
  const ContentType type = contentTypeOf(call.request);
  if (!type.isVague() && !type.mediaType.ends_with("+json")) {
    throw HttpError(Status::UnsupportedMediaType, "expected application/json, not " + quote(type.mediaType));
  }
  const std::string body = decodeText(std::move(call.request.body), type.charset);
  const bool isBareUrl = kind == Observer && !trimmed(body).starts_with('{');
  Definition definition = readDefinition(kind, isBareUrl ? definitionOfUrl(trimmed(body)) : body, Author::Client);
  if (kind == Observer) definition.query = call.name;
  return definition;
}

Task<Response> list(Services& services, Call& call, ConnectorKind kind) {
  const Engine& engine = co_await services.engine.enter();
  const ConnectorKey key = keyOf(engine, call, kind);
  const std::vector<ConnectorStatus> statuses = services.connectors->statuses(kind, &key.query);
  co_await services.workers.enter();
  co_return jsonResponse(toJson(statuses));
}

Task<Response> show(Services& services, Call& call, ConnectorKind kind) {
  const Engine& engine = co_await services.engine.enter();
  co_return jsonResponse(toJson(services.connectors->status(keyOf(engine, call, kind))));
}

Task<Response> put(Services& services, Call& call, ConnectorKind kind) {
  co_await services.workers.enter();
  Definition definition = takeDefinition(call, kind);
  services.fetcher.allowList().require(definition.url);
  const Engine& engine = co_await services.engine.enter(Purpose::Advance);
  ConnectorKey key = keyOf(engine, call, kind);
  if (kind == Observer) key.name = observerIdOf(definition.url);
  const bool created = services.connectors->put(key, std::move(definition));
  Response response = jsonResponse(toJson(services.connectors->status(key)), created ? Status::Created : Status::Ok);
  response.headers.push_back({"Location", locationOf(key)});
  co_await services.journal->saved();
  co_return response;
}

Task<Response> remove(Services& services, Call& call, ConnectorKind kind) {
  const Engine& engine = co_await services.engine.enter(Purpose::Free);
  const ConnectorKey key = keyOf(engine, call, kind);
  services.connectors->remove(key);
  co_await services.journal->saved();
  services.log.info(key.describe() + " removed");
  co_return emptyResponse();
}

}  // namespace

Task<Response> listSources(Services& services, Call& call) {
  return list(services, call, Source);
}

Task<Response> showSource(Services& services, Call& call) {
  return show(services, call, Source);
}

Task<Response> putSource(Services& services, Call& call) {
  return put(services, call, Source);
}

Task<Response> deleteSource(Services& services, Call& call) {
  return remove(services, call, Source);
}

Task<Response> listSinks(Services& services, Call& call) {
  return list(services, call, Sink);
}

Task<Response> showSink(Services& services, Call& call) {
  return show(services, call, Sink);
}

Task<Response> putSink(Services& services, Call& call) {
  return put(services, call, Sink);
}

Task<Response> deleteSink(Services& services, Call& call) {
  return remove(services, call, Sink);
}

Task<Response> listObservers(Services& services, Call& call) {
  return list(services, call, Observer);
}

Task<Response> showObserver(Services& services, Call& call) {
  return show(services, call, Observer);
}

Task<Response> addObserver(Services& services, Call& call) {
  return put(services, call, Observer);
}

Task<Response> deleteObserver(Services& services, Call& call) {
  return remove(services, call, Observer);
}

std::vector<Route> connectorRoutes() {
  using enum Role;
  return {
      {"GET", "/sources", listSources, Read},
      {"GET", "/sources/{name}", showSource, Read},
      {"PUT", "/sources/{name}", putSource, Admin},
      {"DELETE", "/sources/{name}", deleteSource, Admin},

      {"GET", "/sinks", listSinks, Read},
      {"GET", "/sinks/{name}", showSink, Read},
      {"PUT", "/sinks/{name}", putSink, Admin},
      {"DELETE", "/sinks/{name}", deleteSink, Admin},

      {"GET", "/queries/{name}/observers", listObservers, Read},
      {"POST", "/queries/{name}/observers", addObserver, Admin},
      {"GET", "/queries/{name}/observers/{id}", showObserver, Read},
      {"DELETE", "/queries/{name}/observers/{id}", deleteObserver, Admin},
  };
}

}  // namespace weir::server
