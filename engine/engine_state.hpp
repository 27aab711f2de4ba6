#pragma once

#include "engine/catalog/catalog.hpp"
#include "engine/engine.hpp"
#include "engine/replica/replication.hpp"
#include "engine/saved/saver.hpp"
#include "engine/sharing/kinship.hpp"

namespace weir {

/// What the engine_*.cpp files share.
struct Engine::State {
  State(EngineOptions given, EngineListener& listener)
      : options(std::move(given)), listener(listener), watchdog(options.checkpoint), catalog(listener) {}

  /// For a scope in which something holds terms that no one marks.
  class KeepingTerms {
  public:
    explicit KeepingTerms(State& state) : state_(state), before_(std::exchange(state.keepsTerms, true)) {}
    ~KeepingTerms() { state_.keepsTerms = before_; }
    KeepingTerms(const KeepingTerms&) = delete;
    KeepingTerms& operator=(const KeepingTerms&) = delete;

  private:
    State& state_;
    bool before_;
  };

  /// The queries that this engine evaluates, and some that have failed.
  [[nodiscard]] const std::vector<QueryEntry*>& workers() const {
    return replication ? replication->runners() : catalog.queriesInOrder();
  }

  Resources resources(RemoteData* remote = nullptr) {
    return {dictionary, store, watchdog, options.limits, options.records != nullptr, remote};
  }

  [[nodiscard]] bool isStored(const std::string& graph) const;

  /// What the query needs before it can start: the graphs of FROM that are not stored, and the answers of endpoints
  /// that depend on nothing. Null if it fetches nothing. Warns of graphs that stay empty. Throws AnswersNeeded.
  std::unique_ptr<RemoteData> prepareFetching(const ast::Query& query, const algebra::Query& algebra,
                                              const RemoteAnswers* answers, RemoteData::Lifetime lifetime,
                                              std::vector<ast::Warning>& warnings) const;
  [[nodiscard]] std::unique_ptr<RemoteData> restoreFetched(const ast::Query& query, const algebra::Query& algebra,
                                                           RecordSource& records, std::uint64_t owner) const;

  /// Tells the stream's readers and the listener that it has moved.
  void noteMoved(StreamEntry& entry);
  void followWallClock(StreamEntry& entry, Instant now);

  /// Advances the queries whose streams have moved, then forgets what nothing needs.
  void settle();
  void advance(QueryEntry& query, Round round);

  /// Returns whether any evaluation could go on.
  bool resumeAll(std::size_t steps);

  Round nextRound() { return Round{++rounds}; }
  void trim(StreamEntry& entry, std::size_t retainedBytes) const;
  void trim(StreamEntry& entry) const { trim(entry, options.retainedBytes); }
  void freeUnusedTerms();
  [[nodiscard]] bool wantsSweep() const { return dictionary.wantsSweep() && !keepsTerms; }

  /// Plans the query, which is yet to be told what to read.
  void start(QueryEntry& query, const ast::Query& tree, const algebra::Query& algebra);

  /// A query whose work has thrown fails, and the others go on.
  void noteFailure(QueryEntry& query);
  void fail(QueryEntry& query, std::string error);

  void requireRoomForStreams(std::size_t more) const;
  StreamEntry& addStream(Stream stream, std::uint64_t number);

  /// Adds a query that has passed all checks, in place of any with its name, and the streams that it lacks.
  QueryEntry& enrol(std::unique_ptr<QueryEntry> entry, Instant now);
  void remove(QueryEntry& query);

  // These throw DamagedError. The first restores all but the queries.
  saved::EngineRecord restoreData(Instant now);
  [[nodiscard]] StreamEntry& savedStream(const std::string& name) const;
  QueryEntry& addSaved(std::unique_ptr<QueryEntry> entry);
  void restoreQuery(QueryEntry& query, const QuerySnapshot& saved, RecordSource& records);

  /// Lets a restored query share its work with others.
  void letShare(const QueryEntry& query);

  /// Runs `change` on a stream that clients may write to. It comes to exist only if `change` succeeds.
  StreamEntry& changeStream(const std::string& name, Instant now, const std::function<void(Stream&)>& change);

  /// Answers a query once. It frees no terms, so it may run inside an edit of the store.
  Report answer(const ast::Query& query, const algebra::Query& algebra, Instant now,
                std::vector<ast::Warning>& warnings, const RemoteAnswers* answers);

  /// Runs `edit` on the store, and shows the queries its net change. If `edit` throws, the change is undone.
  void editStore(const std::function<void()>& edit);

  EngineOptions options;
  EngineListener& listener;
  Dictionary dictionary;
  Store store;
  Watchdog watchdog;
  Counters counters;
  std::uint64_t documentScope = 0;
  std::uint64_t streamsCreated = 0;
  std::uint64_t queriesRegistered = 0;
  std::uint64_t rounds = 0;
  bool keepsTerms = false;
  Replication* replication = nullptr;
  Catalog catalog;
  Kinship kinship;
  saved::Saver saver;
};

}  // namespace weir
