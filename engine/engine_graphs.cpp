#include "engine/engine_state.hpp"
#include "engine/store/graph_access.hpp"

namespace weir {

void Engine::State::editStore(const std::function<void()>& edit) {
  StoreChange change;
  store.recordInto(&change);
  try {
    edit();
  } catch (...) {
    store.recordInto(nullptr);
    store.undo(change);
    throw;
  }
  store.recordInto(nullptr);
  for (QueryEntry* query : catalog.queriesInOrder()) {
    if (query->running && !change.empty()) guard(*query, [&] { query->running->execution().propagate(&change); });
  }
  if (dictionary.wantsSweep()) freeUnusedTerms();
}

bool Engine::load(const GraphTarget& target, const Statements& statements, LoadMode mode) {
  bool created = false;
  const BlankScope blanks(++state_->counters.blankScope);
  state_->editStore([&] { created = loadGraphs(state_->store, state_->dictionary, target, statements, mode, blanks); });
  return created;
}

void Engine::loadBlock(const GraphTarget& target, const Statements& statements, bool first) {
  if (first) state_->documentScope = ++state_->counters.blankScope;
  const BlankScope blanks(state_->documentScope);
  state_->editStore(
      [&] { loadGraphs(state_->store, state_->dictionary, target, statements, LoadMode::Merge, blanks); });
}

void Engine::drop(const GraphTarget& target) {
  state_->editStore([&] { dropGraphs(state_->store, state_->dictionary, target); });
}

TermTable Engine::quads(const GraphTarget& target) const {
  return readGraphs(state_->store, state_->dictionary, target);
}

}  // namespace weir
