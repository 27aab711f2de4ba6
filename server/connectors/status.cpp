#include "server/connectors/status.hpp"

#include <nlohmann/json.hpp>

namespace weir::server {
namespace {

using Json = nlohmann::ordered_json;

void addSettings(Json& json, const ConnectorStatus& status) {
  const Definition& definition = *status.definition;
  const ConnectorKind kind = status.key.kind;
  json[kind == ConnectorKind::Observer ? "id" : "name"] = status.key.name;
  json["url"] = definition.url.shown();
  if (kind == ConnectorKind::Source) {
    json["stream"] = definition.stream;
  } else {
    json["query"] = definition.query;
    json["format"] = definition.format ? Json(nameOf(*definition.format)) : Json();
  }
  if (definition.isMqtt()) {
    json["topic"] = definition.topic;
    json["clientId"] = status.clientId;
    if (kind == ConnectorKind::Sink) json["retain"] = definition.retain;
  }
  if (kind != ConnectorKind::Observer) json["declared"] = definition.author == Author::Operator;
}

void addCounters(Json& json, const ConnectorStatus& status) {
  if (status.key.kind == ConnectorKind::Source) {
    json["messages"] = status.messages;
    json["elements"] = status.elements;
    json["late"] = status.late;
    json["rejected"] = status.rejected;
  } else {
    json["delivered"] = status.delivered;
    json["pending"] = status.pending;
  }
  json["missed"] = status.missed;
  json["failures"] = status.failures;
}

Json jsonOf(const ConnectorStatus& status) {
  Json json;
  addSettings(json, status);
  json["state"] = connectorStateWords.at(static_cast<std::size_t>(status.state));
  if (!status.cause.empty()) json["error"] = status.cause;
  json["position"] = status.position ? Json(*status.position) : Json();
  addCounters(json, status);
  json["errors"] = Json::array();
  for (const auto& [time, message, count] : status.errors) {
    json["errors"].push_back({{"time", formatInstant(time)}, {"message", message}, {"count", count}});
  }
  return json;
}

/// An error may quote bytes that are not UTF-8.
std::string textOf(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string toJson(const ConnectorStatus& status) {
  return textOf(jsonOf(status));
}

std::string toJson(const std::vector<ConnectorStatus>& statuses) {
  Json list = Json::array();
  for (const ConnectorStatus& status : statuses) list.push_back(jsonOf(status));
  return textOf(list);
}

}  // namespace weir::server
