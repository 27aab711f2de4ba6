#include "engine/saved/saver.hpp"

#include "engine/saved/layouts.hpp"
#include "engine/saved/runs.hpp"

namespace weir::saved {

void Saver::save(Edits& edits, const EngineRecord& totals, const Catalog& catalog, const Store& store) {
  ++round_;
  edits.put({RecordKind::Engine}, 0, encode(totals));
  saveStore(edits, store);
  for (const auto& [name, entry] : catalog.streams()) saveStream(edits, *entry);
  for (const QueryEntry* entry : catalog.queriesInOrder()) saveQuery(edits, *entry);
  eraseRemoved(edits);
}

void Saver::eraseRemoved(Edits& edits) {
  const auto erase = [&](auto& known, std::initializer_list<RecordKind> listings,
                         std::initializer_list<RecordKind> shelves) {
    std::erase_if(known, [&](const auto& item) {
      if (item.second.round == round_) return false;
      for (const RecordKind kind : listings) edits.erase({kind}, item.first);
      for (const RecordKind kind : shelves) edits.eraseThrough({kind, item.first});
      return true;
    });
  };
  erase(streams_, {RecordKind::Stream}, {RecordKind::Elements, RecordKind::Waiting});
  erase(queries_, {RecordKind::Query, RecordKind::Program, RecordKind::QueryState},
        {RecordKind::Carry, RecordKind::Draws, RecordKind::Fetched});
}

void Saver::saveQuery(Edits& edits, const QueryEntry& entry) {
  const QueryStatus& status = entry.status;
  const auto [known, isNew] = queries_.try_emplace(status.number);
  known->second.round = round_;
  if (isNew) {
    edits.put({RecordKind::Query}, status.number,
              encode(QueryRecord{status.text, entry.base, entry.rangedOver, *status.head, status.streamOperator,
                                 status.streams, status.publishes, status.warnings}));
  }
  if (isNew && status.language != ast::Language::Sparql) {
    edits.put({RecordKind::Program}, status.number,
              encode(ProgramRecord{status.language, entry.imports, status.head->rowStyle}));
  }

  QueryStateRecord state{entry.depth};
  if (entry.running) {
    state.query = entry.running->snapshot();
  } else {
    state.error = status.error;
    state.query.done = status.progress.value_or(dawn);
    state.query.counts = {status.elements, status.late, status.evaluations, status.reports, status.rows};
  }
  const Shelf carry{RecordKind::Carry, status.number};
  const Shelf draws{RecordKind::Draws, status.number};
  const Shelf fetched{RecordKind::Fetched, status.number};
  if (std::string bytes = encode(state); bytes != known->second.state) {
    known->second.state = bytes;
    edits.put({RecordKind::QueryState}, status.number, std::move(bytes));
    if (!entry.running) edits.eraseThrough(carry), edits.eraseThrough(draws), edits.eraseThrough(fetched);
  }
  if (!entry.running) return;

  if (entry.remote) entry.remote->takeEdits(edits, fetched);
  if (entry.running->takeCarryChanged()) {
    entry.running->hasCarry() ? edits.put(carry, 0, encode(entry.running->carry())) : edits.erase(carry, 0);
  }
  for (const auto& [number, draw] : entry.running->execution().draws().takeChanges()) {
    draw ? edits.put(draws, number, encode(*draw)) : edits.erase(draws, number);
  }
}

// Static data is a list of changes, which is written anew once it is twice as long as the data.
void Saver::noteStoreChange(const StoreChange& change, const Store& store) {
  constexpr std::size_t slack = 1024;
  const std::size_t rows = storeRows_ + change.quads.size() + change.graphs.size();
  if (rewritesStore_ || rows > 2 * (store.quads().size() + store.graphs().size()) + slack) {
    rewritesStore_ = true;
    return;
  }
  std::vector<std::string> records = encodeStoreChange(change);
  storeChanges_.insert(storeChanges_.end(), std::move_iterator(records.begin()), std::move_iterator(records.end()));
  storeRows_ = rows;
}

void Saver::saveStore(Edits& edits, const Store& store) {
  if (std::exchange(rewritesStore_, false)) {
    edits.eraseThrough({RecordKind::Static});
    storeChanges_ = encodeStore(store);
    storeRows_ = store.quads().size() + store.graphs().size();
  }
  for (std::string& record : std::exchange(storeChanges_, {}))
    edits.put({RecordKind::Static}, ++lastStoreRecord_, std::move(record));
}

void Saver::restoreStore(RecordSource& records, Store& store, Dictionary& dictionary) {
  records.read({RecordKind::Static}, 0, [&](std::uint64_t number, const std::string& bytes) {
    requireIntact(lastStoreRecord_ == 0 || number == lastStoreRecord_ + 1, "a change to static data is missing");
    lastStoreRecord_ = number;
    storeRows_ += applyStoreChange(bytes, store, dictionary);
    return true;
  });
}

}  // namespace weir::saved
