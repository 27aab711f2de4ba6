#include "engine/catalog/catalog.hpp"

#include <fmt/format.h>

#include <set>

namespace weir {
namespace {

template <class Entries>
auto* findIn(const Entries& entries, const std::string& name) {
  const auto found = entries.find(name);
  return found == entries.end() ? nullptr : found->second.get();
}

std::size_t depthOf(const StreamEntry& entry) {
  return entry.publisher ? entry.publisher->depth + 1 : 0;
}

}  // namespace

StreamEntry* Catalog::findStream(const std::string& name) const {
  return findIn(streams_, name);
}

QueryEntry* Catalog::findQuery(const std::string& name) const {
  return findIn(queries_, name);
}

StreamEntry& Catalog::stream(const std::string& name) const {
  StreamEntry* entry = findStream(name);
  if (!entry || !entry->exists) throw NotFoundError("there is no stream <" + name + ">");
  return *entry;
}

QueryEntry& Catalog::query(const std::string& name) const {
  QueryEntry* entry = findQuery(name);
  if (!entry) throw NotFoundError("there is no query \"" + name + "\"");
  return *entry;
}

std::vector<std::string> Catalog::streamNames() const {
  std::vector<std::string> names;
  for (const auto& [name, entry] : streams_) {
    if (entry->exists) names.push_back(name);
  }
  return names;
}

StreamEntry& Catalog::add(Stream stream, std::uint64_t number) {
  std::unique_ptr<StreamEntry>& entry = streams_[stream.name()];
  entry = std::make_unique<StreamEntry>(StreamEntry{std::move(stream), number});
  return *entry;
}

void Catalog::remove(StreamEntry& entry) {
  const std::string name = entry.stream.name();
  if (const QueryEntry* user = entry.readers.empty() ? entry.publisher : entry.readers.front()) {
    throw ConflictError(fmt::format("the query \"{}\" {} the stream <{}>; delete the query first", user->status.name,
                                    entry.readers.empty() ? "publishes" : "reads", name));
  }
  const bool existed = entry.exists;
  streams_.erase(name);
  if (existed) listener_.onStreamRemoved(name);
}

void Catalog::requireRoomFor(const QueryStatus& query, const QueryEntry* replaced) const {
  if (query.publishes.empty()) return;
  std::set<std::string> downstream{query.publishes};
  for (const QueryEntry* other : ordered_) {
    const auto isDownstream = [&](const std::string& stream) { return downstream.contains(stream); };
    if (other != replaced && other->output && std::ranges::any_of(other->status.streams, isDownstream)) {
      downstream.insert(other->status.publishes);
    }
  }
  for (const std::string& stream : query.streams) {
    if (!downstream.contains(stream)) continue;
    throw InputError(fmt::format("a cycle of streams: the query publishes <{}> and reads <{}>, which {}",
                                 query.publishes, stream,
                                 stream == query.publishes ? "is the same stream" : "is made from it"));
  }
  const StreamEntry* output = findStream(query.publishes);
  if (output && output->publisher && output->publisher != replaced) {
    throw ConflictError(fmt::format("the query \"{}\" publishes the stream <{}> already",
                                    output->publisher->status.name, query.publishes));
  }
  if (output && output->wasFed) {
    throw ConflictError("clients feed the stream <" + query.publishes + ">, so a query cannot publish it");
  }
}

QueryEntry& Catalog::add(std::unique_ptr<QueryEntry> query) {
  QueryEntry& entry = *query;
  queries_[entry.status.name] = std::move(query);
  for (StreamEntry* input : entry.inputs) input->readers.push_back(&entry);
  if (entry.output) {
    entry.output->publisher = &entry;
    entry.output->exists = true;
  }
  ordered_.push_back(&entry);
  sortQueries();
  return entry;
}

void Catalog::remove(QueryEntry& query) {
  if (query.output) query.output->publisher = nullptr;
  for (StreamEntry* input : query.inputs) {
    std::erase(input->readers, &query);
    if (!input->exists && input->readers.empty()) remove(*input);
  }
  std::erase(ordered_, &query);
  const std::string name = query.status.name;
  queries_.erase(name);
  sortQueries();
  listener_.onQueryRemoved(name);
}

void Catalog::sortQueries() {
  for (bool deepened = true; std::exchange(deepened, false);) {
    for (QueryEntry* query : ordered_) {
      for (const StreamEntry* input : query->inputs) {
        deepened |= depthOf(*input) > query->depth;
        query->depth = std::max(query->depth, depthOf(*input));
      }
    }
  }
  std::ranges::sort(ordered_, {},
                    [](const QueryEntry* query) { return std::pair(query->depth, query->status.number); });
  for (QueryEntry* query : ordered_) sortCursors(*query);
}

// A report shares its place in the order with the element that caused it, and must be taken after that element.
void Catalog::sortCursors(QueryEntry& query) const {
  if (!query.running || query.inputs.size() < 2) return;
  std::ranges::sort(query.running->cohort().merge().cursors(), {}, [&](const StreamMerge::Cursor& cursor) {
    const StreamEntry& entry = *findStream(cursor.stream->name());
    return std::pair(depthOf(entry), entry.number);
  });
}

StreamStatus statusOf(const StreamEntry& entry) {
  StreamStatus status = entry.stream.status();
  if (entry.publisher) status.publisher = entry.publisher->status.name;
  for (const QueryEntry* reader : entry.readers) status.readers.push_back(reader->status.name);
  return status;
}

QueryStatus statusOf(const QueryEntry& entry) {
  QueryStatus status = entry.status;
  if (!entry.running) return status;
  const ContinuousQuery& query = *entry.running;
  status.state = query.isPaused() ? QueryState::Paused : QueryState::Running;
  const Stream* slowest = query.cohort().merge().slowest();
  if (slowest && slowest->settings().clock != Clock::Arrival) status.waitingOn = slowest->name();
  if (query.cohort().progress() != dawn) status.progress = query.cohort().progress();
  const QueryCounts counts = query.counts();
  status.elements = counts.elements;
  status.late = counts.late;
  status.evaluations = counts.evaluations;
  status.reports = counts.reports;
  status.rows = counts.rows;
  status.memoryBytes = query.memoryBytes();
  status.evaluationTime = query.timeSpent();
  if (entry.remote) entry.remote->addWarnings(status.warnings);
  return status;
}

}  // namespace weir
