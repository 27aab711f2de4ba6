// A replica saves only what is agreed, so the records of any one can start any other.

#include "engine/replica/core.hpp"
#include "engine/saved/queries.hpp"

namespace weir {
namespace {

constexpr Shelf ownShelf{RecordKind::Agreed, 0};

}  // namespace

Edits Replica::recordsToAdopt(RecordSource& single, Instant now) {
  Edits edits;
  saved::ReplicaRecord own{now};
  for (const auto& [number, record] : saved::readAll<saved::StreamRecord>(single, {RecordKind::Stream})) {
    own.streams.push_back({record.stream.name, {now, record.stream.progress}, record.stream.first});
  }
  edits.put(ownShelf, 0, saved::encode(own));
  for (const auto& [number, state] : saved::readAll<saved::QueryStateRecord>(single, {RecordKind::QueryState})) {
    const QuerySnapshot& query = state.query;
    edits.put(agreedQueries, number,
              saved::encode(saved::AgreedQueryRecord{state.depth,
                                                     query.isPaused,
                                                     state.error,
                                                     {saved::ShareRecord()},
                                                     query.counts.reports,
                                                     query.counts.rows}));
  }
  return edits;
}

void Replica::Core::takeEdits(Edits& edits) {
  saved::ReplicaRecord own{time, storeVersion};
  for (const auto& [name, entry] : state.catalog.streams()) {
    own.streams.push_back({name, entry->stream.silence(), entry->agreedFirst});
    entry->neededElsewhere = entry->agreedFirst;
  }
  edits.put(ownShelf, 0, saved::encode(own));

  bool needsStoreChange = false;
  for (auto& [number, query] : queries) {
    saved::AgreedQueryRecord& record = query.record;
    if (std::exchange(query.isChanged, false) || record.depth != query.entry->depth) {
      record.depth = query.entry->depth;
      record.merger = query.merger ? query.merger->save() : std::string();
      records.put(agreedQueries, number, saved::encode(record));
    }
    for (std::size_t part = 0; !record.error && part < record.shares.size(); ++part) {
      needsStoreChange |= record.shares[part].storeVersion != storeVersion;
      for (const QuerySnapshot::Place& place : query.snapshots[part].places) {
        std::uint64_t& needed = state.catalog.findStream(place.stream)->neededElsewhere;
        needed = std::min(needed, place.marks.oldest);
      }
    }
  }
  if (!needsStoreChange) records.erase(lastStoreChange);
  records.takeEdits(edits);
}

void Replica::Core::restore() {
  RecordSource& cache = *state.options.records;
  const saved::ReplicaRecord own = saved::readAll<saved::ReplicaRecord>(cache, ownShelf)[0];
  time = own.now;
  storeVersion = own.storeVersion;
  const std::uint64_t queryCount = state.restoreData(time).queries;
  for (const saved::AgreedStreamRecord& stream : own.streams) {
    StreamEntry& entry = state.savedStream(stream.name);
    entry.stream.setSilence(stream.silence);
    entry.agreedFirst = stream.agreedFirst;
  }

  for (const RecordKind kind : {RecordKind::Query, RecordKind::Program, RecordKind::QueryState}) {
    records.load(cache, {kind});
  }
  records.load(cache, agreedQueries);
  records.load(cache, lastStoreChange);
  auto texts = saved::readAll<saved::QueryRecord>(records, {RecordKind::Query});
  auto programs = saved::readAll<saved::ProgramRecord>(records, {RecordKind::Program});
  for (auto& [number, record] : saved::readAll<saved::AgreedQueryRecord>(records, agreedQueries)) {
    saved::requireIntact(texts.contains(number) && !record.shares.empty(), "a query is missing");
    for (std::size_t part = 0; part < record.shares.size(); ++part) {
      for (const RecordKind kind : saved::shelvesOfRunningQuery)
        records.load(cache, {kind, shelfOwnerOf(number, part)});
    }
    std::unique_ptr<QueryEntry> entry = saved::entryOf(number, std::move(texts[number]), std::move(programs[number]));
    entry->depth = record.depth;
    agree(state.addSaved(std::move(entry)), std::move(record)).isChanged = false;
  }
  saved::requireIntact(queries.size() == queryCount, "a query is missing");
}

}  // namespace weir
