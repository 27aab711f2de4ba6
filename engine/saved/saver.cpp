#include "engine/saved/saver.hpp"

#include "engine/saved/queries.hpp"
#include "engine/saved/runs.hpp"

namespace weir::saved {

void Saver::save(Edits& edits, const EngineRecord& totals, const Catalog& catalog, std::span<QueryEntry* const> queries,
                 const Store& store) {
  ++round_;
  edits.put({RecordKind::Engine}, 0, encode(totals));
  saveStore(edits, store);
  for (const auto& [name, entry] : catalog.streams()) saveStream(edits, *entry);
  for (const QueryEntry* entry : queries) saveQuery(edits, *entry);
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
  if (isNew) edits.put({RecordKind::Query}, status.number, encode(recordOf(entry)));
  if (isNew && status.language != ast::Language::Sparql) {
    edits.put({RecordKind::Program}, status.number, encode(programOf(entry)));
  }
  saveQueryState(edits, entry, known->second.state);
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
