// The engine as records, and back.

#include "engine/algebra/translate.hpp"
#include "engine/engine_state.hpp"
#include "engine/saved/queries.hpp"

namespace weir {
namespace {

using saved::readAll;
using saved::requireIntact;

void takeState(QueryEntry& entry, const saved::QueryStateRecord& state) {
  const QueryCounts& counts = state.query.counts;
  QueryStatus& status = entry.status;
  if (state.error) status.state = QueryState::Failed;
  status.error = state.error.value_or("");
  if (state.query.done != dawn) status.progress = state.query.done;
  status.elements = counts.elements;
  status.late = counts.late;
  status.evaluations = counts.evaluations;
  status.reports = counts.reports;
  status.rows = counts.rows;
  entry.depth = state.depth;
}

}  // namespace

void Engine::takeEdits(Edits& edits) {
  State& state = *state_;
  const saved::EngineRecord totals{state.counters,
                                   state.streamsCreated,
                                   state.queriesRegistered,
                                   state.catalog.streams().size(),
                                   state.catalog.queriesInOrder().size(),
                                   state.store.quads().size()};
  if (state.replication) state.replication->takeEdits(edits);
  const std::span<QueryEntry* const> queries = state.catalog.queriesInOrder();
  state.saver.save(edits, totals, state.catalog, state.replication ? queries.first(0) : queries, state.store);
}

void Engine::takeEarlyEdits(const std::string& stream, Edits& edits) {
  state_->saver.saveElementsEarly(edits, state_->catalog.stream(stream));
}

void Engine::noteSaved() {
  state_->saver.noteSaved(state_->catalog);
}

saved::EngineRecord Engine::State::restoreData(Instant now) {
  RecordSource& records = *options.records;
  const saved::EngineRecord totals = readAll<saved::EngineRecord>(records, {RecordKind::Engine})[0];
  const auto streams = readAll<saved::StreamRecord>(records, {RecordKind::Stream});
  counters = totals.counters;
  streamsCreated = totals.streamsCreated;
  queriesRegistered = totals.queriesRegistered;
  saver.restoreStore(records, store, dictionary);
  requireIntact(store.quads().size() == totals.quads, "static data is missing");
  requireIntact(streams.size() == totals.streams, "a stream or query is missing");
  for (const auto& [number, record] : streams) {
    StreamEntry& entry = addStream(Stream(record.stream, now), number);
    entry.exists = record.exists;
    entry.wasFed = record.wasFed;
    saver.restoreElements(records, entry, record.stream);
  }
  return totals;
}

StreamEntry& Engine::State::savedStream(const std::string& name) const {
  StreamEntry* stream = catalog.findStream(name);
  if (!stream) throw DamagedError("a query's stream is missing");
  return *stream;
}

QueryEntry& Engine::State::addSaved(std::unique_ptr<QueryEntry> entry) {
  for (const std::string& name : entry->status.streams) entry->inputs.push_back(&savedStream(name));
  if (!entry->status.publishes.empty()) entry->output = &savedStream(entry->status.publishes);
  return catalog.add(std::move(entry));
}

void Engine::restore(Instant now) {
  State& state = *state_;
  RecordSource& records = *state.options.records;
  auto queries = readAll<saved::QueryRecord>(records, {RecordKind::Query});
  auto programs = readAll<saved::ProgramRecord>(records, {RecordKind::Program});
  const auto queryStates = readAll<saved::QueryStateRecord>(records, {RecordKind::QueryState});
  requireIntact(state.restoreData(now).queries == queries.size(), "a stream or query is missing");
  for (auto& [number, record] : queries) {
    requireIntact(queryStates.contains(number), "a query's state is missing");
    const saved::QueryStateRecord& queryState = queryStates.at(number);
    std::unique_ptr<QueryEntry> entry = saved::entryOf(number, std::move(record), std::move(programs[number]));
    takeState(*entry, queryState);
    QueryEntry& query = state.addSaved(std::move(entry));
    state.saver.noteRestored(query);
    if (queryState.error) continue;
    state.restoreQuery(query, queryState.query, records);
    state.letShare(query);
  }
  state.catalog.sortQueries();
}

// A query that fails loses its windows for good, so only its own limits do that. Other errors end the restoring.
void Engine::State::restoreQuery(QueryEntry& query, const QuerySnapshot& saved, RecordSource& records) {
  const std::uint64_t owner = query.shelfOwner();
  try {
    const ast::Query tree = saved::parseSaved(query);
    const algebra::Query algebra = algebra::translate(tree, query.rangedOver);
    query.remote = restoreFetched(tree, algebra, records, owner);
    start(query, tree, algebra);
    for (const StreamEntry* input : query.inputs) query.running->cohort().read(input->stream, false);
    for (auto& [number, draw] : readAll<DrawBook::Entry>(records, {RecordKind::Draws, owner})) {
      query.running->execution().draws().setAside(std::move(draw));
    }
    auto carry = readAll<Carry>(records, {RecordKind::Carry, owner});
    query.running->restore(saved, carry.empty() ? std::nullopt : std::optional(carry[0]), [&] {
      if (wantsSweep()) freeUnusedTerms();
    });
    catalog.sortCursors(query);
  } catch (const LimitError& error) {
    query.running.reset();
    fail(query, error.what());
  }
}

void Engine::State::letShare(const QueryEntry& query) {
  if (!query.running || query.remote) return;
  kinship.add(query.running->cohort());
  kinship.unite();
}

}  // namespace weir
