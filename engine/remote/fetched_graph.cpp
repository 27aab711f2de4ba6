#include "engine/remote/fetched_graph.hpp"

namespace weir {

/// The document's own graphs are merged. Its patterns count the copies of a triple, so it is still a set.
void FetchedGraph::count(const TermTable* quads, Weight weight, RowTable& net) {
  for (std::size_t row = 0; quads && row < quads->size(); ++row) {
    if (!quads->at(row, 0)) continue;
    const auto term = [&](Column column) { return dictionary_.intern(quads->at(row, column)); };
    net.add(Quad{term(0), term(1), term(2), name_}, weight);
  }
}

void FetchedGraph::update() {
  if (remote_.has(request_) && store_.hasGraph(name_)) remote_.forget(request_);
  const std::shared_ptr<const TermTable> current = remote_.rowsOf(request_);
  if (current == shown_) return;
  RowTable net(4);
  count(current.get(), 1, net);
  count(shown_.get(), -1, net);
  shown_ = current;
  for (const Pattern& pattern : patterns_) {
    net.forEach([&](Slot slot) {
      PatternRow match;
      const Row quad = net.row(slot);
      for (Column part = 0; part < quad.size(); ++part) {
        if (!pattern.shape.parts[part].accept(quad[part], match.data())) return;
      }
      pattern.inbox->add({match.data(), pattern.shape.width}, net.weight(slot));
    });
  }
}

}  // namespace weir
