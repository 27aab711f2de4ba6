#include <fmt/format.h>

#include "engine/algebra/translate.hpp"
#include "engine/engine_state.hpp"
#include "engine/query/one_shot.hpp"
#include "engine/split/split.hpp"
#include "grammar/parse.hpp"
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

std::string_view waysToAWindow(ast::Language language) {
  if (language == ast::Language::XaLib) return R"({Stream: "<name>", Window: "RANGE 1m STEP 10s"} to From)";
  if (language == ast::Language::Tequila) return "FROM STREAM or FROM NAMED WINDOW";
  return "FROM STREAM, FROM NAMED WINDOW or a STREAM block";
}

/// One element can cause an evaluation at each step for as long as it stays.
void requireFewSteps(const ast::Query& query, const algebra::Query& algebra, std::size_t most) {
  const std::optional<Duration> every = query.registration ? query.registration->computedEvery : std::nullopt;
  Duration shortest = every.value_or(Duration::max());
  Duration longest{};
  for (const algebra::WindowSpec& spec : algebra.windows) {
    if (!every && spec.window.step != Duration::zero()) shortest = std::min(shortest, spec.window.step);
    longest = std::max(longest, spec.window.range);
  }
  if (static_cast<std::size_t>(longest / shortest) <= most) return;
  throw InputError(fmt::format("the range {} is more than {} times the step {}, the setting max-range-over-step",
                               formatDuration(longest), most, formatDuration(shortest)));
}

void warnOfMissingStreams(QueryStatus& status, const std::vector<std::string>& existing) {
  for (const std::string& stream : status.streams) {
    if (std::ranges::find(existing, stream) != existing.end()) continue;
    std::string text = "the stream <" + stream + "> does not exist yet";
    if (const auto near = closestMatch(stream, existing)) text += "; did you mean <" + *near + ">?";
    status.warnings.push_back({text, {}});
  }
}

}  // namespace

Registered Engine::registerQuery(QueryRequest request, Instant now, const RemoteAnswers* answers) {
  Catalog& catalog = state_->catalog;
  const ast::Query& query = request.query;
  auto entry = std::make_unique<QueryEntry>();
  QueryStatus& status = entry->status;
  status.number = state_->queriesRegistered + 1;
  status.name = nameFor(request, catalog, status.number);
  QueryEntry* replaced = catalog.findQuery(status.name);
  if (query.program) entry->imports = query.program->imports;
  if (state_->replication) status.partitions = request.partitions;
  if (replaced && replaced->status.text == request.text && replaced->status.partitions == status.partitions &&
      (!request.replace || (!replaced->hasFailed() && replaced->imports == entry->imports))) {
    return {false, statusOf(*replaced)};
  }
  if (replaced && !request.replace) {
    throw ConflictError("another query has the name \"" + status.name + "\"; replace or delete it first");
  }
  if (!hasWindows(query)) {
    throw InputError(fmt::format("the query has no window, so it would never report; add {}, or ask it once at /sparql",
                                 waysToAWindow(query.language)));
  }
  if (!replaced && catalog.queriesInOrder().size() >= state_->options.limits.queries) {
    throw ConflictError(fmt::format("there may be at most {} queries, the setting max-queries; delete one first",
                                    state_->options.limits.queries));
  }

  status.text = std::move(request.text);
  status.language = query.language;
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
  catalog.requireRoomFor(status, replaced);
  if (request.partitions > 1) std::ignore = splitKeyOf(query, algebra);
  requireFewSteps(query, algebra, state_->options.limits.rangeOverStep);
  const auto isNew = [&](const std::string& name) { return !name.empty() && !catalog.findStream(name); };
  state_->requireRoomForStreams(std::ranges::count_if(status.streams, isNew) + (isNew(status.publishes) ? 1 : 0));
  entry->base = std::move(request.base);
  std::erase_if(existing, [&](const std::string& name) { return std::ranges::count(status.streams, name) == 0; });
  entry->rangedOver = std::move(existing);
  entry->remote = state_->prepareFetching(query, algebra, answers, RemoteData::Lifetime::Registered, status.warnings);
  if (entry->remote && request.partitions > 1) {
    throw InputError("the query cannot be split, because it reads from other servers");
  }
  state_->start(*entry, query, algebra);

  QueryEntry& added = state_->enrol(std::move(entry), state_->replication ? state_->replication->now() : now);
  for (const StreamEntry* input : added.inputs) added.running->cohort().read(input->stream, request.fromEarliest);
  catalog.sortCursors(added);
  if (state_->replication) state_->replication->noteRegistered(added);
  if (added.running && !added.remote) state_->kinship.add(added.running->cohort());
  state_->listener.onQueryStarted(added.status);
  state_->settle();
  return {true, statusOf(added)};
}

QueryEntry& Engine::State::enrol(std::unique_ptr<QueryEntry> entry, Instant now) {
  const QueryStatus& status = entry->status;
  ++queriesRegistered;
  if (QueryEntry* replaced = catalog.findQuery(status.name)) remove(*replaced);
  const auto streamNamed = [&](const std::string& name) {
    StreamEntry* found = catalog.findStream(name);
    return found ? found : &addStream(Stream(name, options.streamDefaults, now), ++streamsCreated);
  };
  std::ranges::transform(status.streams, std::back_inserter(entry->inputs), streamNamed);
  if (!status.publishes.empty()) entry->output = streamNamed(status.publishes);
  return catalog.add(std::move(entry));
}

void Engine::State::remove(QueryEntry& query) {
  if (replication) replication->noteRemoving(query);
  catalog.remove(query);
}

void Engine::removeQuery(const std::string& query) {
  state_->remove(state_->catalog.query(query));
  state_->freeUnusedTerms();
}

void Engine::setPaused(const std::string& query, bool paused) {
  QueryEntry& entry = state_->catalog.query(query);
  if (entry.hasFailed()) throw ConflictError("the query \"" + query + "\" has failed: " + entry.status.error);
  state_->replication ? state_->replication->notePaused(entry, paused) : entry.running->setPaused(paused);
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
  return entry.running ? entry.running->describe() : PlanNode{"Failed", entry.status.error};
}

PlanNode Engine::explain(const ast::Query& query) {
  return Pipeline(algebra::translate(query, state_->catalog.streamNames()), query.base, state_->resources()).describe();
}

Instant Engine::closingAfter(const std::string& query, Instant time) const {
  const QueryEntry& entry = state_->catalog.query(query);
  return entry.running ? entry.running->cohort().schedule().closingAfter(time) : time;
}

Report Engine::answer(const ast::Query& query, Instant now, std::vector<ast::Warning>* warnings,
                      const RemoteAnswers* answers) {
  if (state_->dictionary.wantsSweep()) state_->freeUnusedTerms();
  std::vector<ast::Warning> unwanted;
  const State::KeepingTerms keeping(*state_);
  return state_->answer(query, algebra::translate(query, state_->catalog.streamNames()), now,
                        warnings ? *warnings : unwanted, answers);
}

Report Engine::State::answer(const ast::Query& query, const algebra::Query& algebra, Instant now,
                             std::vector<ast::Warning>& warnings, const RemoteAnswers* answers) {
  warnings.insert(warnings.end(), query.warnings.begin(), query.warnings.end());
  warnings.insert(warnings.end(), algebra.warnings.begin(), algebra.warnings.end());
  const auto remote = prepareFetching(query, algebra, answers, RemoteData::Lifetime::OneShot, warnings);
  const auto streamNamed = [&](const std::string& name) -> const Stream& {
    const StreamEntry* entry = catalog.findStream(name);
    if (!entry || !entry->exists) throw InputError("the query reads the stream <" + name + ">, which does not exist");
    return entry->stream;
  };
  Report report = answerOnce(query, algebra, resources(remote.get()), streamNamed, now);
  if (remote && remote->isMissingAnswers()) throw AnswersNeeded(remote->missing());
  if (remote) remote->addWarnings(warnings);
  return report;
}

}  // namespace weir
