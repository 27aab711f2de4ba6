#include "engine/engine_state.hpp"
#include "engine/store/graph_access.hpp"

namespace weir {

void Engine::State::editStore(const std::function<void()>& edit) {
  resumeAll(EngineLimits::none);  // They are reading the store.
  StoreChange change;
  store.recordInto(&change);
  try {
    edit();
    if (options.records) saver.noteStoreChange(change, store);
    if (replication) replication->noteStoreChange(change);
  } catch (...) {
    store.recordInto(nullptr);
    store.undo(change);
    throw;
  }
  store.recordInto(nullptr);
  const Round round = nextRound();
  for (QueryEntry* query : workers()) {
    if (!query->running || change.empty()) continue;
    query->running->cohort().noteStoreChange(change, round);
    noteFailure(*query);
  }
  if (dictionary.wantsSweep()) freeUnusedTerms();
}

bool Engine::load(const GraphTarget& target, const Statements& statements, LoadMode mode) {
  return load(target, std::span(&statements, 1), mode);
}

bool Engine::load(const GraphTarget& target, std::span<const Statements> documents, LoadMode mode) {
  bool created = false;
  state_->editStore([&] {
    created = openGraphs(state_->store, state_->dictionary, target, mode);
    for (const Statements& statements : documents) {
      mergeGraphs(state_->store, state_->dictionary, target, statements, BlankScope(++state_->counters.blankScope));
    }
  });
  return created;
}

void Engine::loadBlock(const GraphTarget& target, const Statements& statements, bool first) {
  if (first) state_->documentScope = ++state_->counters.blankScope;
  const BlankScope blanks(state_->documentScope);
  state_->editStore([&] {
    openGraphs(state_->store, state_->dictionary, target, LoadMode::Merge);
    mergeGraphs(state_->store, state_->dictionary, target, statements, blanks);
  });
}

void Engine::drop(const GraphTarget& target) {
  state_->editStore([&] { dropGraphs(state_->store, state_->dictionary, target); });
}

std::size_t Engine::staticQuads() const {
  return state_->store.quads().size();
}

TermTable Engine::quads(const GraphTarget& target) const {
  return readGraphs(state_->store, state_->dictionary, target);
}

}  // namespace weir
