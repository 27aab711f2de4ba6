#pragma once

#include <map>
#include <memory>

#include "engine/engine.hpp"
#include "engine/query/continuous_query.hpp"
#include "engine/remote/remote_data.hpp"
#include "grammar/program.hpp"

namespace weir {

struct QueryEntry;

struct StreamEntry {
  Stream stream;
  std::uint64_t number;  ///< In the order of creation.

  /// A stream that only a query has named is kept for that query, but does not exist for anyone else.
  bool exists = false;

  bool wasFed = false;
  QueryEntry* publisher = nullptr;
  std::vector<QueryEntry*> readers;
  std::uint64_t announced = 0;  ///< How many of its elements the listener has heard of.
  std::uint64_t saved = 0;      ///< How many can be recalled from their records.

  // For a replica.
  std::uint64_t agreedFirst = 0;  ///< Every replica can recall the elements from here on.
  std::uint64_t neededElsewhere = std::numeric_limits<std::uint64_t>::max();
};

inline constexpr int partShift = 40;

/// The number under which the state of a query's part is saved. For the first, it is the query's.
inline std::uint64_t shelfOwnerOf(std::uint64_t query, std::size_t part) {
  return query | part << partShift;
}

struct QueryEntry {
  QueryStatus status;                        ///< Apart from what the running query knows.
  std::unique_ptr<RemoteData> remote;        ///< Null unless it runs and fetches.
  std::unique_ptr<ContinuousQuery> running;  ///< Null once it has failed.
  std::string base;
  std::vector<ast::Import> imports;
  std::vector<std::string> rangedOver;  ///< Those of its streams that existed when it was registered.
  std::vector<StreamEntry*> inputs;
  StreamEntry* output = nullptr;
  std::size_t depth = 0;  ///< How many queries lie before it, on the longest way from a sensor.
  bool isBehind = true;   ///< Its streams have moved since it last advanced.

  // In a replica, the catalogue's entries never run. Others do, whose reports go to an outbox.
  std::vector<QueryEntry*> runners;
  Part part;
  ContinuousQuery::Sink outbox;

  [[nodiscard]] bool hasFailed() const { return status.state == QueryState::Failed; }
  [[nodiscard]] std::uint64_t shelfOwner() const { return shelfOwnerOf(status.number, part.index); }
};

/// The streams and queries by name, and who reads and publishes what.
class Catalog {
public:
  explicit Catalog(EngineListener& listener) : listener_(listener) {}

  /// Also finds a stream that does not exist yet.
  [[nodiscard]] StreamEntry* findStream(const std::string& name) const;
  [[nodiscard]] QueryEntry* findQuery(const std::string& name) const;

  /// These throw NotFoundError.
  [[nodiscard]] StreamEntry& stream(const std::string& name) const;
  [[nodiscard]] QueryEntry& query(const std::string& name) const;

  [[nodiscard]] std::vector<std::string> streamNames() const;
  [[nodiscard]] const std::map<std::string, std::unique_ptr<StreamEntry>>& streams() const { return streams_; }

  /// Each after the queries that publish its streams.
  [[nodiscard]] const std::vector<QueryEntry*>& queriesInOrder() const { return ordered_; }

  StreamEntry& add(Stream stream, std::uint64_t number);
  void remove(StreamEntry& entry);

  /// Throws unless a query with these streams can be added once `replaced`, if not null, is gone.
  void requireRoomFor(const QueryStatus& query, const QueryEntry* replaced) const;

  /// Its streams must be here.
  QueryEntry& add(std::unique_ptr<QueryEntry> query);
  void remove(QueryEntry& query);

  /// Also puts the cursors of each in order.
  void sortQueries();
  void sortCursors(QueryEntry& query) const;

private:
  EngineListener& listener_;
  std::map<std::string, std::unique_ptr<StreamEntry>> streams_;
  std::map<std::string, std::unique_ptr<QueryEntry>> queries_;
  std::vector<QueryEntry*> ordered_;
};

StreamStatus statusOf(const StreamEntry& entry);
QueryStatus statusOf(const QueryEntry& entry);

}  // namespace weir
