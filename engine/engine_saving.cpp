// The engine as records, and back.

#include "engine/algebra/translate.hpp"
#include "engine/engine_state.hpp"
#include "engine/saved/layouts.hpp"
#include "grammar/parse.hpp"

namespace weir {
namespace {

using saved::requireIntact;

/// As deep as the setting max-depth can be, since it may have been lowered since the query was registered.
constexpr std::size_t deepestQuery = 512;

template <class Record>
std::map<std::uint64_t, Record> readAll(RecordSource& records, Shelf shelf) {
  std::map<std::uint64_t, Record> all;
  records.read(shelf, 0, [&](std::uint64_t number, const std::string& bytes) {
    all.emplace(number, saved::decode<Record>(bytes));
    return true;
  });
  return all;
}

std::unique_ptr<QueryEntry> entryOf(std::uint64_t number, saved::QueryRecord query, saved::ProgramRecord program,
                                    const saved::QueryStateRecord& state) {
  const QueryCounts& counts = state.query.counts;
  query.head.rowStyle = std::move(program.rowStyle);
  auto entry = std::make_unique<QueryEntry>();
  entry->status = {.number = number,
                   .name = query.head.source,
                   .text = std::move(query.text),
                   .state = state.error ? QueryState::Failed : QueryState::Running,
                   .error = state.error.value_or(""),
                   .head = std::make_shared<const ReportHead>(query.head),
                   .streamOperator = query.streamOperator,
                   .streams = std::move(query.streams),
                   .publishes = std::move(query.publishes),
                   .progress = state.query.done == dawn ? std::nullopt : std::optional(state.query.done),
                   .warnings = std::move(query.warnings),
                   .elements = counts.elements,
                   .late = counts.late,
                   .evaluations = counts.evaluations,
                   .reports = counts.reports,
                   .rows = counts.rows,
                   .language = program.language};
  entry->imports = std::move(program.imports);
  entry->base = std::move(query.base);
  entry->rangedOver = std::move(query.rangedOver);
  entry->depth = state.depth;
  return entry;
}

/// A query keeps what it imported, whatever has become of the files.
ast::Query parseSaved(const QueryEntry& query) {
  const auto importer = [&](const std::string& path) {
    const auto found = std::ranges::find(query.imports, path, &ast::Import::path);
    requireIntact(found != query.imports.end(), "a file that a query imports is missing");
    return std::optional(found->text);
  };
  try {
    return parseQuery(query.status.text, {query.base, deepestQuery, query.status.language, importer});
  } catch (const InputError& error) {
    throw DamagedError("the query \"" + query.status.name + "\" cannot be read: " + error.what());
  }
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
  state.saver.save(edits, totals, state.catalog, state.store);
}

void Engine::takeEarlyEdits(const std::string& stream, Edits& edits) {
  state_->saver.saveElementsEarly(edits, state_->catalog.stream(stream));
}

void Engine::noteSaved() {
  state_->saver.noteSaved(state_->catalog);
}

void Engine::restore(Instant now) {
  State& state = *state_;
  RecordSource& records = *state.options.records;
  const saved::EngineRecord totals = readAll<saved::EngineRecord>(records, {RecordKind::Engine})[0];
  const auto streams = readAll<saved::StreamRecord>(records, {RecordKind::Stream});
  auto queries = readAll<saved::QueryRecord>(records, {RecordKind::Query});
  auto programs = readAll<saved::ProgramRecord>(records, {RecordKind::Program});
  const auto queryStates = readAll<saved::QueryStateRecord>(records, {RecordKind::QueryState});
  state.counters = totals.counters;
  state.streamsCreated = totals.streamsCreated;
  state.queriesRegistered = totals.queriesRegistered;
  state.saver.restoreStore(records, state.store, state.dictionary);
  requireIntact(state.store.quads().size() == totals.quads, "static data is missing");
  requireIntact(streams.size() == totals.streams && queries.size() == totals.queries, "a stream or query is missing");

  for (const auto& [number, record] : streams) {
    StreamEntry& entry = state.addStream(Stream(record.stream, now), number);
    entry.exists = record.exists;
    entry.wasFed = record.wasFed;
    state.saver.restoreElements(records, entry, record.stream);
  }
  const auto streamNamed = [&](const std::string& name) {
    StreamEntry* stream = state.catalog.findStream(name);
    requireIntact(stream != nullptr, "a query's stream is missing");
    return stream;
  };
  for (auto& [number, record] : queries) {
    requireIntact(queryStates.contains(number), "a query's state is missing");
    const saved::QueryStateRecord& queryState = queryStates.at(number);
    std::unique_ptr<QueryEntry> entry = entryOf(number, std::move(record), std::move(programs[number]), queryState);
    std::ranges::transform(entry->status.streams, std::back_inserter(entry->inputs), streamNamed);
    if (!entry->status.publishes.empty()) entry->output = streamNamed(entry->status.publishes);
    QueryEntry& query = state.catalog.add(std::move(entry));
    state.saver.noteRestored(query);
    if (!queryState.error) state.restoreQuery(query, queryState.query);
  }
  state.catalog.sortQueries();
}

// A query that fails loses its windows for good, so only its own limits do that. Other errors end the restoring.
void Engine::State::restoreQuery(QueryEntry& query, const QuerySnapshot& saved) {
  const QueryStatus& status = query.status;
  try {
    const ast::Query tree = parseSaved(query);
    const algebra::Query algebra = algebra::translate(tree, query.rangedOver);
    query.remote = restoreFetched(tree, algebra, status.number);
    start(query, tree, algebra);
    for (const StreamEntry* input : query.inputs) query.running->cohort().read(input->stream, false);
    for (auto& [number, draw] : readAll<DrawBook::Entry>(*options.records, {RecordKind::Draws, status.number})) {
      query.running->execution().draws().setAside(std::move(draw));
    }
    auto carry = readAll<Carry>(*options.records, {RecordKind::Carry, status.number});
    query.running->restore(saved, carry.empty() ? std::nullopt : std::optional(carry[0]), [&] {
      if (wantsSweep()) freeUnusedTerms();
    });
    if (!query.remote) kinship.add(query.running->cohort());
    catalog.sortCursors(query);
    kinship.unite();
  } catch (const LimitError& error) {
    query.running.reset();
    fail(query, error.what());
  }
}

}  // namespace weir
