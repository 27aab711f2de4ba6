#pragma once

#include "engine/store/quad_table.hpp"
#include "engine/table/row_table.hpp"

namespace weir {

/// The net effect of some edits: each row has the weight 1 or -1.
struct StoreChange {
  RowTable quads{4};
  RowTable graphs{1};

  [[nodiscard]] bool empty() const { return quads.empty() && graphs.empty(); }
};

/// The static data. A named graph exists from its creation until it is dropped, even while it is empty.
class Store {
public:
  /// Creates the graph if need be.
  void insert(const Quad& quad);
  void erase(const Quad& quad);

  void createGraph(Term graph);
  void clearGraph(Term graph);
  void dropGraph(Term graph);
  [[nodiscard]] bool hasGraph(Term graph) const { return !graph || graphs_.find({&graph, 1}) != noSlot; }

  /// In the order of their IRIs.
  [[nodiscard]] std::vector<Term> namedGraphs() const;
  [[nodiscard]] std::vector<Quad> quadsOf(Term graph) const;
  [[nodiscard]] const QuadTable& quads() const { return quads_; }
  [[nodiscard]] const RowTable& graphs() const { return graphs_; }

  /// Notes all edits in `change`, until it is called with null.
  void recordInto(StoreChange* change) { change_ = change; }

  /// Takes back the edits noted in `change`.
  void undo(const StoreChange& change);

  void mark() const;

private:
  QuadTable quads_;
  RowTable graphs_{1};
  StoreChange* change_ = nullptr;
};

}  // namespace weir
