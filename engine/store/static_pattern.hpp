#pragma once

#include <optional>
#include <vector>

#include "engine/store/store.hpp"
#include "engine/table/pattern_shape.hpp"

namespace weir {

/// The matches of a triple pattern in some static graphs, read through the store's indexes and never copied.
/// If the shape has a graph column, each graph is matched by itself; otherwise their set union is.
class StaticPattern {
public:
  /// How to find matches by the values of some columns.
  struct Probe {
    QuadParts parts;                   ///< Those that make the index's key.
    std::array<Column, 4> keyColumns;  ///< For each part, its place in the caller's key, if it comes from there.
  };

  /// With no list of graphs, all named graphs are read.
  StaticPattern(const Store& store, const PatternShape& shape, std::optional<std::vector<Term>> graphs);

  [[nodiscard]] Probe probe(const Columns& columns) const;
  void collect(const Probe& probe, Row key, Delta& out) const;
  [[nodiscard]] bool contains(Row row) const;

  /// Adds to `out` the matches that came (1) or went (-1) with a change that the store has already made.
  void collectChanges(const StoreChange& change, RowTable& out) const;

  /// Exact when small, and never zero if there is a match.
  [[nodiscard]] double estimateSize() const;

  /// Estimates how many matches share a match's values in these columns.
  [[nodiscard]] double fanout(const Columns& columns) const;

private:
  template <class Visit>
  void visitMatches(const Probe& probe, Row key, Visit visit) const;

  [[nodiscard]] bool reads(Term graph) const;
  [[nodiscard]] bool match(Row quad, PatternRow& row) const;
  [[nodiscard]] bool merges() const { return graphPart().column == noColumn && graphs_ && graphs_->size() > 1; }
  [[nodiscard]] const PatternShape::Part& graphPart() const { return shape_.parts[PatternShape::Graph]; }
  [[nodiscard]] Quad quadOf(Row row) const;
  [[nodiscard]] Weight copiesIn(std::span<const Term> graphs, Quad quad) const;

  const QuadTable& quads_;
  PatternShape shape_;
  std::optional<std::vector<Term>> graphs_;
};

}  // namespace weir
