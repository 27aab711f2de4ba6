#pragma once

#include "engine/catalog/catalog.hpp"
#include "engine/saved/records.hpp"

namespace weir {

/// What the engine asks of its Replica, and tells it.
class Replication {
public:
  virtual ~Replication() = default;

  [[nodiscard]] virtual Instant now() const = 0;

  /// The catalogue's own entries never run. These do the work of the shares that this node has.
  [[nodiscard]] virtual const std::vector<QueryEntry*>& runners() const = 0;
  [[nodiscard]] virtual bool isUnfinished(const QueryEntry& query, Instant through) const = 0;

  virtual void noteConfigured(const Stream& stream) = 0;
  virtual void noteStreamRemoved(const std::string& stream) = 0;
  virtual void noteStoreChange(const StoreChange& change) = 0;
  virtual void notePaused(QueryEntry& query, bool paused) = 0;

  /// Takes the state of a query that has just been planned, and stops it.
  virtual void noteRegistered(QueryEntry& query) = 0;

  /// Comes while the query is still in the catalogue.
  virtual void noteRemoving(QueryEntry& query) = 0;

  /// Adds the records of the queries, and tells each stream which elements they need.
  virtual void takeEdits(Edits& edits) = 0;
};

}  // namespace weir
