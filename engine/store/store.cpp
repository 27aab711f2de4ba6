#include "engine/store/store.hpp"

namespace weir {

void Store::insert(const Quad& quad) {
  createGraph(quad[graphColumn]);
  if (quads_.insert(quad) && change_) change_->quads.add(quad, 1);
}

void Store::erase(const Quad& quad) {
  if (quads_.erase(quad) && change_) change_->quads.add(quad, -1);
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
  quads_.forEachWhile(QuadParts().set(graphColumn), {Term(), Term(), Term(), graph}, [&](const Quad& quad) {
    found.push_back(quad);
    return true;
  });
  return found;
}

void Store::undo(const StoreChange& change) {
  change.quads.forEach([&](Slot slot) {
    Quad quad;
    copyRow(change.quads.row(slot), quad.data());
    change.quads.weight(slot) > 0 ? quads_.erase(quad) : quads_.insert(quad);
  });
  change.graphs.forEach([&](Slot slot) { graphs_.add(change.graphs.row(slot), -change.graphs.weight(slot)); });
}

void Store::mark() const {
  quads_.mark();
  graphs_.mark();
}

}  // namespace weir
