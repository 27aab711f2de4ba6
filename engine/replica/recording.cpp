// Changes to the catalogue and to static data, as their effects. Another engine that applies them parses no update,
// fetches nothing and draws no random number.

#include "engine/replica/core.hpp"
#include "engine/saved/queries.hpp"
#include "engine/saved/runs.hpp"

namespace weir {

using saved::StepKind;

void Replica::startRecording() {
  core_->recording.emplace();
}

std::string Replica::takeRecording() {
  saved::ByteWriter out = std::exchange(core_->recording, std::nullopt).value_or(saved::ByteWriter());
  out(StepKind::End, core_->state.counters.blankScope);  // Even an update that fails uses up blank labels.
  return out.take();
}

void Replica::applyRecording(std::string_view bytes) {
  saved::ByteReader in(bytes);
  while (!in.atEnd()) core_->applyStep(static_cast<StepKind>(in.number()), in);
}

void Replica::Core::applyStep(StepKind kind, saved::ByteReader& in) {
  std::string name;
  switch (kind) {
    case StepKind::Configure: {
      StreamSettings settings;
      in(name, settings);
      engine.configureStream(name, [&](StreamSettings& edited) { edited = settings; }, time);
      return;
    }
    case StepKind::RemoveStream: in(name); return engine.removeStream(name);
    case StepKind::ChangeStore: {
      std::vector<std::string> runs;
      in(runs);
      return state.editStore([&] {
        for (const std::string& run : runs) saved::applyStoreChange(run, state.store, state.dictionary);
      });
    }
    case StepKind::Pause: {
      bool paused = false;
      in(name, paused);
      return engine.setPaused(name, paused);
    }
    case StepKind::Register: {
      saved::Registration registration;
      in(registration);
      QueryEntry& query =
          state.enrol(saved::entryOf(registration.number, registration.query, registration.program), time);
      admit(query, registration);
      return state.listener.onQueryStarted(query.status);
    }
    case StepKind::RemoveQuery: in(name); return engine.removeQuery(name);
    case StepKind::End: return in(state.counters.blankScope);
  }
  throw DamagedError("a change has an unknown step");
}

void Replica::Core::noteConfigured(const Stream& stream) {
  if (recording) (*recording)(StepKind::Configure, stream.name(), stream.settings());
}

void Replica::Core::noteStreamRemoved(const std::string& stream) {
  if (recording) (*recording)(StepKind::RemoveStream, stream);
}

void Replica::Core::noteStoreChange(const StoreChange& change) {
  if (change.empty()) return;
  std::vector<std::string> runs = saved::encodeStoreChange(change);
  if (recording) (*recording)(StepKind::ChangeStore, runs);
  ++storeVersion;
  records.erase(lastStoreChange);
  for (std::size_t n = 0; n < runs.size() && !queries.empty(); ++n) records.put(lastStoreChange, n, std::move(runs[n]));
}

void Replica::Core::notePaused(QueryEntry& query, bool paused) {
  if (recording) (*recording)(StepKind::Pause, query.status.name, paused);
  Agreed& agreed = queries.at(query.status.number);
  agreed.record.isPaused = paused;
  agreed.isChanged = true;
  refresh(agreed);
  for (const QueryEntry* runner : query.runners) {
    if (runner->running) runner->running->setPaused(paused);
  }
}

void Replica::Core::noteRegistered(QueryEntry& query) {
  // Another replica may have erased what this one still retains.
  for (StreamMerge::Cursor& cursor : query.running->cohort().merge().cursors()) {
    cursor.position = std::max(cursor.position, state.catalog.findStream(cursor.stream->name())->agreedFirst);
    cursor.marks = StreamMerge::Marks::at(cursor.position);
  }
  Edits edits;
  std::string lastState;
  saved::saveQueryState(edits, query, lastState);
  query.running.reset();
  query.remote.reset();
  const saved::Registration registration{query.status.number, saved::recordOf(query), saved::programOf(query),
                                         query.status.partitions, madeOf(edits)};
  if (recording) (*recording)(StepKind::Register, registration);
  admit(query, registration);
}

void Replica::Core::admit(QueryEntry& query, const saved::Registration& registration) {
  const std::uint64_t number = registration.number;
  records.put({RecordKind::Query}, number, saved::encode(registration.query));
  records.put({RecordKind::Program}, number, saved::encode(registration.program));
  for (const RecordEdit& edit : registration.state) {
    records.apply(edit);
    for (std::size_t part = 1; edit.shelf.kind == RecordKind::QueryState && part < registration.partitions; ++part) {
      records.put(edit.shelf, shelfOwnerOf(number, part), edit.bytes.value_or(""));
    }
  }
  agree(query, {.shares = std::vector(registration.partitions, saved::ShareRecord{storeVersion})});
  for (QueryEntry* runner : runnerEntries) state.catalog.sortCursors(*runner);
}

void Replica::Core::noteRemoving(QueryEntry& query) {
  if (recording) (*recording)(StepKind::RemoveQuery, query.status.name);
  const std::uint64_t number = query.status.number;
  forgetShares(queries.at(number));
  for (std::size_t part = 0; part < query.status.partitions; ++part) {
    records.erase({RecordKind::QueryState}, shelfOwnerOf(number, part), shelfOwnerOf(number, part));
  }
  for (const Shelf shelf : {Shelf{RecordKind::Query}, Shelf{RecordKind::Program}, agreedQueries}) {
    records.erase(shelf, number, number);
  }
  queries.erase(number);
}

}  // namespace weir
