#include <set>

#include "engine/algebra/translate.hpp"
#include "engine/engine_state.hpp"
#include "engine/query/one_shot.hpp"
#include "grammar/suggest.hpp"

namespace weir {
namespace {

std::string nameFor(const QueryRequest& request, const Catalog& catalog, std::uint64_t number) {
  if (!request.name.empty()) return request.name;
  if (request.query.registration) return request.query.registration->name;
  while (catalog.findQuery("query" + std::to_string(number))) ++number;
  return "query" + std::to_string(number);
}

std::string publishedStream(const ast::Query& query, const std::string& name) {
  const bool asStream = query.registration && query.registration->asStream;
  if (resultKindOf(query) != ResultKind::Graph || (!asStream && !query.streamOperator)) return {};
  return query.registration ? query.registration->name : name;
}

std::vector<std::string> streamsOf(const algebra::Query& query) {
  std::vector<std::string> streams;
  for (const algebra::WindowSpec& window : query.windows) {
    if (std::ranges::find(streams, window.stream) == streams.end()) streams.push_back(window.stream);
  }
  return streams;
}

void warnOfMissingStreams(QueryStatus& status, const std::vector<std::string>& existing) {
  for (const std::string& stream : status.streams) {
    if (std::ranges::find(existing, stream) != existing.end()) continue;
    std::string text = "the stream <" + stream + "> does not exist yet";
    if (const auto near = closestMatch(stream, existing)) text += "; did you mean <" + *near + ">?";
    status.warnings.push_back({text, {}});
  }
}

void warnOfMissingGraphs(std::vector<ast::Warning>& warnings, const algebra::Query& query, const Resources& resources) {
  std::set<std::string> seen;
  for (const ast::Term& name : query.graphsNamed) {
    const Term graph = resources.dictionary.find(TermView(iriKey(name.value)));
    if ((graph && resources.store.hasGraph(graph)) || !seen.insert(name.value).second) continue;
    warnings.push_back({"the graph <" + name.value + "> does not exist yet", name.position});
  }
}

}  // namespace

Registered Engine::registerQuery(QueryRequest request, Instant now) {
  Catalog& catalog = state_->catalog;
  const ast::Query& query = request.query;
  auto entry = std::make_unique<QueryEntry>();
  entry->number = state_->queriesRegistered + 1;
  QueryStatus& status = entry->status;
  status.name = nameFor(request, catalog, entry->number);
  QueryEntry* replaced = catalog.findQuery(status.name);
  if (replaced && replaced->status.text == request.text && (replaced->running || !request.replace)) {
    return {false, statusOf(*replaced)};
  }
  if (replaced && !request.replace) {
    throw ConflictError("another query has the name \"" + status.name + "\"; replace or delete it first");
  }
  if (!hasWindows(query)) {
    throw InputError(
        "the query has no window, so it would never report; add FROM STREAM, FROM NAMED WINDOW or a "
        "STREAM block, or ask it once at /sparql");
  }

  status.text = std::move(request.text);
  status.publishes = publishedStream(query, status.name);
  std::vector<std::string> existing = catalog.streamNames();
  std::erase(existing, status.publishes);
  const algebra::Query algebra = algebra::translate(query, existing);
  status.head = headOf(status.name, query, algebra);
  status.streamOperator = streamOperatorOf(query);
  status.streams = streamsOf(algebra);
  status.warnings = query.warnings;
  status.warnings.insert(status.warnings.end(), algebra.warnings.begin(), algebra.warnings.end());
  if (status.streams.empty()) status.warnings.push_back({"no stream exists for STREAM ?variable to range over", {}});
  warnOfMissingStreams(status, existing);
  warnOfMissingGraphs(status.warnings, algebra, state_->resources());
  catalog.requireRoomFor(status, replaced);
  entry->running = std::make_unique<ContinuousQuery>(query, algebra, status.head, state_->resources(), entry->number,
                                                     state_->options.tiesByStream);

  ++state_->queriesRegistered;
  if (replaced) catalog.remove(*replaced);
  const auto streamNamed = [&](const std::string& name) {
    StreamEntry* found = catalog.findStream(name);
    return found ? found : &catalog.add(Stream(name, state_->options.streamDefaults, now));
  };
  for (const std::string& name : status.streams) {
    entry->running->read(entry->inputs.emplace_back(streamNamed(name))->stream, request.fromEarliest);
  }
  if (!status.publishes.empty()) entry->output = streamNamed(status.publishes);
  const QueryEntry& added = catalog.add(std::move(entry));
  state_->settle();
  return {true, statusOf(added)};
}

void Engine::removeQuery(const std::string& query) {
  state_->catalog.remove(state_->catalog.query(query));
  state_->freeUnusedTerms();
}

void Engine::setPaused(const std::string& query, bool paused) {
  const QueryEntry& entry = state_->catalog.query(query);
  if (!entry.running) throw ConflictError("the query \"" + query + "\" has failed: " + entry.status.error);
  entry.running->setPaused(paused);
}

QueryStatus Engine::queryStatus(const std::string& query) const {
  return statusOf(state_->catalog.query(query));
}

std::vector<QueryStatus> Engine::queries() const {
  std::vector<QueryStatus> statuses;
  for (const QueryEntry* entry : state_->catalog.queriesInOrder()) statuses.push_back(statusOf(*entry));
  std::ranges::sort(statuses, {}, &QueryStatus::name);
  return statuses;
}

PlanNode Engine::plan(const std::string& query) const {
  const QueryEntry& entry = state_->catalog.query(query);
  return entry.running ? entry.running->execution().describe() : PlanNode{"Failed", entry.status.error};
}

PlanNode Engine::explain(const ast::Query& query) {
  return Pipeline(algebra::translate(query, state_->catalog.streamNames()), query.base, state_->resources()).describe();
}

Instant Engine::closingAfter(const std::string& query, Instant time) const {
  const QueryEntry& entry = state_->catalog.query(query);
  return entry.running ? entry.running->schedule().closingAfter(time) : time;
}

Report Engine::answer(const ast::Query& query, Instant now, std::vector<ast::Warning>* warnings) {
  if (state_->dictionary.wantsSweep()) state_->freeUnusedTerms();
  std::vector<ast::Warning> unwanted;
  return state_->answer(query, algebra::translate(query, state_->catalog.streamNames()), now,
                        warnings ? *warnings : unwanted);
}

Report Engine::State::answer(const ast::Query& query, const algebra::Query& algebra, Instant now,
                             std::vector<ast::Warning>& warnings) {
  warnings.insert(warnings.end(), query.warnings.begin(), query.warnings.end());
  warnings.insert(warnings.end(), algebra.warnings.begin(), algebra.warnings.end());
  warnOfMissingGraphs(warnings, algebra, resources());
  const auto streamNamed = [&](const std::string& name) -> const Stream& {
    const StreamEntry* entry = catalog.findStream(name);
    if (!entry || !entry->exists) throw InputError("the query reads the stream <" + name + ">, which does not exist");
    return entry->stream;
  };
  return answerOnce(query, algebra, resources(), streamNamed, now);
}

}  // namespace weir
