// The engine's life: moving queries on, and freeing what they have left behind.

#include <set>

#include "engine/engine_state.hpp"
#include "engine/stream/element_parts.hpp"

namespace weir {
namespace {

bool isUnfinished(const QueryEntry* query) {
  return query->running && query->running->cohort().unfinished();
}

bool canGoOn(const QueryEntry* query) {
  return isUnfinished(query) && !query->running->cohort().awaitsEndpoint();
}

}  // namespace

Engine::Engine(EngineOptions options, EngineListener& listener)
    : state_(std::make_unique<State>(std::move(options), listener)) {}

Engine::~Engine() = default;

void Engine::tick(Instant now) {
  for (const auto& [name, entry] : state_->catalog.streams()) state_->trim(*entry);
  for (const auto& [name, entry] : state_->catalog.streams()) state_->followWallClock(*entry, now);
  state_->settle();
}

bool Engine::State::resumeAll(std::size_t steps) {
  bool found = false;
  for (QueryEntry* query : workers()) {
    if (!canGoOn(query)) continue;
    query->running->cohort().resume(steps);
    query->isBehind = found = true;
  }
  return found;
}

bool Engine::resume() {
  if (!state_->resumeAll(state_->options.limits.stepsPerTurn)) return false;
  state_->settle();
  return std::ranges::any_of(state_->workers(), canGoOn);
}

bool Engine::owesReports(const std::string& stream, Instant through) const {
  std::set<const StreamEntry*> reached{state_->catalog.findStream(stream)};
  for (const QueryEntry* query : state_->catalog.queriesInOrder()) {
    if (std::ranges::none_of(query->inputs, [&](const StreamEntry* input) { return reached.contains(input); }))
      continue;
    if (state_->replication && state_->replication->isUnfinished(*query, through)) return true;
    if (isUnfinished(query) && query->running->cohort().unfinished() <= through) return true;
    if (query->output) reached.insert(query->output);
  }
  return false;
}

std::size_t Engine::termCount() const {
  return state_->dictionary.size();
}

bool Engine::relieveMemory() {
  QueryEntry* largest = nullptr;
  std::size_t largestBytes = state_->options.limits.queryBytesInShortage;
  for (QueryEntry* query : state_->workers()) {
    const std::size_t bytes = statusOf(*query).memoryBytes;
    if (bytes <= largestBytes) continue;
    largest = query;
    largestBytes = bytes;
  }
  if (largest) state_->fail(*largest, shortageError(largestBytes).what());
  for (const auto& [name, entry] : state_->catalog.streams()) {
    state_->trim(*entry, largest ? state_->options.retainedBytes : entry->stream.retainedBytes() / 2);
  }
  if (!state_->keepsTerms) state_->freeUnusedTerms();
  return largest != nullptr;
}

void Engine::State::noteMoved(StreamEntry& entry) {
  for (QueryEntry* reader : entry.readers) {
    reader->isBehind = true;
    for (QueryEntry* runner : reader->runners) runner->isBehind = true;
  }
  if (std::exchange(entry.announced, entry.stream.last()) != entry.stream.last())
    listener.onElements(entry.stream.name());
}

void Engine::State::followWallClock(StreamEntry& entry, Instant now) {
  if (!entry.publisher && entry.stream.followWallClock(now)) noteMoved(entry);
}

void Engine::State::settle() {
  kinship.unite();
  const Round round = nextRound();
  std::vector<StreamEntry*> moved;
  const auto noteForTrimming = [&](StreamEntry* entry) {
    if (!options.trimsOnlyAtTicks && (moved.empty() || moved.back() != entry)) moved.push_back(entry);
  };
  for (QueryEntry* query : workers()) {
    if (!query->running || !(std::exchange(query->isBehind, false) || query->running->failure())) continue;
    advance(*query, round);
    std::ranges::for_each(query->inputs, noteForTrimming);
    if (!query->output) continue;
    noteMoved(*query->output);
    noteForTrimming(query->output);
  }
  std::ranges::sort(moved);
  std::for_each(moved.begin(), std::unique(moved.begin(), moved.end()), [&](StreamEntry* entry) { trim(*entry); });
  if (wantsSweep()) freeUnusedTerms();
}

void Engine::State::start(QueryEntry& query, const ast::Query& tree, const algebra::Query& algebra) {
  const auto sink = [this, &query](const Report& report, std::optional<std::uint64_t> cause) {
    if (query.output) query.output->stream.publish(messageOf(report), report.time, cause.value_or(counters.order));
    listener.onReport(report);
  };
  query.running = std::make_unique<ContinuousQuery>(tree, algebra, query.status.head, resources(query.remote.get()),
                                                    query.status.number, options.tiesByStream,
                                                    query.outbox ? query.outbox : sink, query.part);
}

void Engine::State::advance(QueryEntry& query, Round round) {
  Cohort& cohort = query.running->cohort();
  while (!cohort.advance(options.horizon.value_or(never), round)) {
    if (wantsSweep()) freeUnusedTerms();
  }
  noteFailure(query);
  if (query.running && query.output) query.output->stream.follow(cohort.merge().clock(), cohort.progress());
}

void Engine::State::noteFailure(QueryEntry& query) {
  if (!query.running->failure()) return;
  try {
    std::rethrow_exception(query.running->failure());
  } catch (const std::exception& error) {
    fail(query, dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what());
  }
}

void Engine::State::fail(QueryEntry& query, std::string error) {
  query.status = statusOf(query);
  query.running.reset();
  query.remote.reset();
  query.status.state = QueryState::Failed;
  query.status.error = std::move(error);
  query.status.waitingOn.clear();
  query.status.memoryBytes = 0;
  if (!query.outbox) listener.onQueryFailed(query.status.name, query.status.error);
}

void Engine::State::trim(StreamEntry& entry, std::size_t retainedBytes) const {
  // A query that is behind recalls saved elements, so it keeps none in memory.
  if (options.records) return entry.stream.trim(entry.saved, retainedBytes);
  std::uint64_t needed = entry.stream.last();
  for (const QueryEntry* reader : entry.readers) {
    if (!reader->running) continue;
    for (const StreamMerge::Cursor& cursor : reader->running->cohort().merge().cursors()) {
      if (cursor.stream == &entry.stream) needed = std::min(needed, cursor.position);
    }
  }
  entry.stream.trim(needed, retainedBytes);
}

void Engine::State::freeUnusedTerms() {
  store.mark();
  for (const QueryEntry* query : workers()) {
    if (query->running) query->running->mark();
  }
  dictionary.sweep();
}

}  // namespace weir
