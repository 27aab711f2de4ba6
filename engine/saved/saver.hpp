#pragma once

#include <map>

#include "engine/catalog/catalog.hpp"
#include "engine/saved/records.hpp"

namespace weir::saved {

struct EngineRecord;

/// Reads a stream's elements from its records.
Stream::Archive archiveOf(RecordSource& records, std::uint64_t stream);

/// Knows what the records hold, and works out the edits that make them match the engine.
class Saver {
public:
  void noteStoreChange(const StoreChange& change, const Store& store);
  void save(Edits& edits, const EngineRecord& totals, const Catalog& catalog, std::span<QueryEntry* const> queries,
            const Store& store);

  /// The stream's record says where its elements end, so those saved here count only from the next `save`.
  void saveElementsEarly(Edits& edits, const StreamEntry& entry);

  /// The edits of the last `save` have been made.
  void noteSaved(const Catalog& catalog) const;

  // These read what `save` wrote, and throw DamagedError.
  void restoreStore(RecordSource& records, Store& store, Dictionary& dictionary);
  void restoreElements(RecordSource& records, StreamEntry& entry, const Stream::Snapshot& saved);
  void noteRestored(const QueryEntry& query) { queries_[query.status.number]; }

private:
  struct SavedStream {
    std::string record;
    std::uint64_t last = 0;
    std::uint64_t erasedThrough = 0;
    bool mayHaveStrays = false;                     ///< Elements that were saved early, and never came to count.
    std::multimap<Instant, std::uint64_t> waiting;  ///< The numbers of its Waiting records, by their latest times.
    std::uint64_t round = 0;
  };

  struct SavedQuery {
    std::string state;
    std::uint64_t round = 0;
  };

  void saveStore(Edits& edits, const Store& store);
  void saveStream(Edits& edits, StreamEntry& entry);
  static void saveElements(Edits& edits, const StreamEntry& entry, SavedStream& known);
  void saveQuery(Edits& edits, const QueryEntry& entry);
  void eraseRemoved(Edits& edits);

  std::map<std::uint64_t, SavedStream> streams_;
  std::map<std::uint64_t, SavedQuery> queries_;
  std::uint64_t round_ = 0;  ///< Counts the saves. What the last one did not meet has been removed.

  std::vector<std::string> storeChanges_;
  bool rewritesStore_ = false;
  std::uint64_t lastStoreRecord_ = 0;
  std::size_t storeRows_ = 0;  ///< That its records list, with those in `storeChanges_`.
};

}  // namespace weir::saved
