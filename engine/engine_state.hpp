#pragma once

#include "engine/catalog/catalog.hpp"
#include "engine/engine.hpp"

namespace weir {

/// What the engine_*.cpp files share.
struct Engine::State {
  State(EngineOptions given, EngineListener& listener)
      : options(std::move(given)), listener(listener), watchdog(options.checkpoint), catalog(listener) {}

  Resources resources() { return {dictionary, store, watchdog}; }

  /// Tells the stream's readers and the listener that it has moved.
  void noteMoved(StreamEntry& entry);
  void followWallClock(StreamEntry& entry, Instant now);

  /// Advances the queries whose streams have moved, then forgets what nothing needs.
  void settle();
  void advance(QueryEntry& query);
  void trim(StreamEntry& entry) const;
  void freeUnusedTerms();

  /// A query that throws fails, and the others go on.
  void guard(QueryEntry& query, const std::function<void()>& work);

  /// Runs `change` on a stream that clients may write to. It comes to exist only if `change` succeeds.
  StreamEntry& changeStream(const std::string& name, Instant now, const std::function<void(Stream&)>& change);

  /// Answers a query once. It frees no terms, so it may run inside an edit of the store.
  Report answer(const ast::Query& query, const algebra::Query& algebra, Instant now,
                std::vector<ast::Warning>& warnings);

  /// Runs `edit` on the store, and shows the queries its net change. If `edit` throws, the change is undone.
  void editStore(const std::function<void()>& edit);

  EngineOptions options;
  EngineListener& listener;
  Dictionary dictionary;
  Store store;
  Watchdog watchdog;
  Counters counters;
  std::uint64_t documentScope = 0;
  std::uint64_t queriesRegistered = 0;
  Catalog catalog;
};

}  // namespace weir
