#include "server/routes/documents.hpp"

#include <nlohmann/json.hpp>

#include "grammar/parse.hpp"

namespace weir::server {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json orNull(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

Json orNull(std::optional<Instant> instant) {
  return instant ? Json(formatInstant(*instant)) : Json();
}

Json orNull(std::optional<Duration> duration) {
  return duration ? Json(formatDuration(*duration)) : Json();
}

Json orNull(std::optional<Clock> clock) {
  if (!clock) return {};
  return *clock == Clock::Event ? "event" : "arrival";
}

const char* wordFor(QueryState state) {
  if (state == QueryState::Running) return "running";
  return state == QueryState::Paused ? "paused" : "failed";
}

const char* wordFor(ast::StreamOperator streamOperator) {
  if (streamOperator == ast::StreamOperator::Rstream) return "RSTREAM";
  return streamOperator == ast::StreamOperator::Istream ? "ISTREAM" : "DSTREAM";
}

const char* wordFor(ResultKind kind) {
  if (kind == ResultKind::Solutions) return "solutions";
  return kind == ResultKind::Boolean ? "boolean" : "graph";
}

Json jsonOf(const Served<StreamStatus>& served) {
  const StreamStatus& stream = served.status;
  Json json;
  json["name"] = stream.name;
  json["clock"] = orNull(stream.settings.clock);
  json["timePredicate"] = orNull(stream.settings.timePredicate);
  json["lateness"] = formatDuration(stream.settings.lateness);
  json["idle"] = orNull(stream.settings.idle);
  json["maxAhead"] = orNull(stream.settings.maxAhead);
  json["retention"] = orNull(stream.settings.retention);
  json["mapping"] = served.mapping ? Json::parse(*served.mapping) : Json();
  json["progress"] = orNull(stream.progress);
  json["latest"] = orNull(stream.latest);
  json["publisher"] = orNull(stream.publisher);
  json["readers"] = stream.readers;
  json["elements"] = stream.elements;
  json["triples"] = stream.triples;
  json["late"] = stream.late;
  json["buffered"] = stream.buffered;
  json["retained"] = stream.retained;
  json["retainedBytes"] = stream.retainedBytes;
  json["lastSequence"] = stream.lastSequence;
  json["subscribers"] = served.subscribers;
  return json;
}

Json jsonOf(const Served<QueryStatus>& served) {
  const QueryStatus& query = served.status;
  Json json;
  json["name"] = query.name;
  json["text"] = query.text;
  json["language"] = nameOf(query.language);
  json["state"] = wordFor(query.state);
  if (query.state == QueryState::Failed) json["error"] = query.error;
  json["operator"] = wordFor(query.streamOperator);
  json["result"] = wordFor(query.head->kind);
  if (query.head->kind == ResultKind::Solutions) json["variables"] = query.head->variables;
  json["streams"] = query.streams;
  json["publishes"] = orNull(query.publishes);
  json["waitingOn"] = orNull(query.waitingOn);
  json["progress"] = orNull(query.progress);
  json["warnings"] = Json::array();
  for (const ast::Warning& warning : query.warnings) {
    json["warnings"].push_back(InputError(warning.text, warning.position).describe());
  }
  json["elements"] = query.elements;
  json["late"] = query.late;
  json["evaluations"] = query.evaluations;
  json["reports"] = query.reports;
  json["rows"] = query.rows;
  json["memoryBytes"] = query.memoryBytes;
  json["subscribers"] = served.subscribers;
  if (served.nodes) {
    json["partitions"] = query.partitions;
    json["nodes"] = *served.nodes;
  }
  return json;
}

Json jsonOf(const PlanNode& node) {
  Json json;
  json["operator"] = node.name;
  json["detail"] = node.detail;
  json["variables"] = node.variables;
  json["rows"] = node.rows;
  json["changes"] = node.changes;
  json["inputs"] = Json::array();
  for (const PlanNode& input : node.inputs) json["inputs"].push_back(jsonOf(input));
  return json;
}

template <typename Item>
std::string dumpList(const std::vector<Item>& items) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(jsonOf(item));
  return dump(list);
}

}  // namespace

std::string toJson(const Served<StreamStatus>& stream) {
  return dump(jsonOf(stream));
}

std::string toJson(const std::vector<Served<StreamStatus>>& streams) {
  return dumpList(streams);
}

std::string toJson(const Served<QueryStatus>& query) {
  return dump(jsonOf(query));
}

std::string toJson(const std::vector<Served<QueryStatus>>& queries) {
  return dumpList(queries);
}

std::string toJson(const PlanNode& plan) {
  return dump(jsonOf(plan));
}

std::string toJson(const Verdict& verdict) {
  Json json;
  json["result"] = wordFor(verdict.result);
  json["continuous"] = verdict.isContinuous;
  json["warnings"] = Json::array();
  for (const auto& [text, position] : verdict.warnings) {
    Json& warning = json["warnings"].emplace_back();
    warning["detail"] = text;
    if (position.line != 0) warning["line"] = position.line;
    if (position.column != 0) warning["column"] = position.column;
  }
  json["plan"] = jsonOf(verdict.plan);
  return dump(json);
}

}  // namespace weir::server
