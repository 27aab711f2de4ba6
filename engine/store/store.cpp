#include "engine/store/store.hpp"

namespace weir {

void Store::insert(const Quad& quad) {
  createGraph(quad[graphColumn]);
  const RowTable::Update update = quads_.add(quad, 1);
  if (update.before != 0) {
    quads_.addAt(update.slot, -1);
  } else if (change_) {
    change_->quads.add(quad, 1);
  }
}

void Store::erase(const Quad& quad) {
  const Slot slot = quads_.find(quad);
  if (slot == noSlot) return;
  quads_.addAt(slot, -1);
  if (change_) change_->quads.add(quad, -1);
}

void Store::createGraph(Term graph) {
  if (hasGraph(graph)) return;
  graphs_.add({&graph, 1}, 1);
  if (change_) change_->graphs.add({&graph, 1}, 1);
}

void Store::clearGraph(Term graph) {
  for (const Quad& quad : quadsOf(graph)) erase(quad);
}

void Store::dropGraph(Term graph) {
  clearGraph(graph);
  if (!graph || !hasGraph(graph)) return;
  graphs_.add({&graph, 1}, -1);
  if (change_) change_->graphs.add({&graph, 1}, -1);
}

std::vector<Term> Store::namedGraphs() const {
  std::vector<Term> names;
  graphs_.forEach([&](Slot slot) { names.push_back(graphs_.row(slot)[0]); });
  std::ranges::sort(names, {}, &Term::view);
  return names;
}

std::vector<Quad> Store::quadsOf(Term graph) const {
  std::vector<Quad> found;
  if (quads_.empty() || !hasGraph(graph)) return found;
  quads_.finder({graphColumn}).forEach({&graph, 1}, [&](Slot slot) {
    copyRow(quads_.row(slot), found.emplace_back().data());
  });
  return found;
}

void Store::undo(const StoreChange& change) {
  change.quads.forEach([&](Slot slot) { quads_.add(change.quads.row(slot), -change.quads.weight(slot)); });
  change.graphs.forEach([&](Slot slot) { graphs_.add(change.graphs.row(slot), -change.graphs.weight(slot)); });
}

void Store::mark() const {
  quads_.mark();
  graphs_.mark();
}

}  // namespace weir
