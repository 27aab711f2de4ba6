#pragma once

#include "engine/algebra/algebra.hpp"
#include "engine/operator/operator.hpp"
#include "engine/operator/row_order.hpp"

namespace weir {

/// Follows a query's result, and gives the solutions that its stream operator reports.
class ResultSet {
public:
  ResultSet(const Operator& root, const algebra::Query& query, ast::StreamOperator streamOperator);

  /// Takes in the root's output of the last tick.
  void absorb();

  /// Whether the result may differ from that at the last `report`.
  [[nodiscard]] bool hasChanged() const { return hasChanged_; }

  /// The solutions to report at this evaluation, in order. Each row starts with the query's columns.
  const Delta& report();

  [[nodiscard]] Weight size() const { return size_; }
  void mark() const { rows_.mark(); }
  [[nodiscard]] std::size_t stateBytes() const { return rows_.memoryBytes() + reported_.memoryBytes(); }

private:
  struct Entry {
    OrderedTerm lead;
    Slot slot;
  };

  const Operator& root_;
  ast::StreamOperator streamOperator_;
  std::size_t visible_;
  Columns columns_;  ///< The query's, then the sort keys that are not among them.
  RowOrder order_;
  RowTable rows_;  ///< The result for RSTREAM, and else its change since the last evaluation.
  Weight size_ = 0;
  bool hasChanged_ = true;
  std::vector<Term> row_;
  std::vector<Entry> entries_;
  Delta reported_;
};

}  // namespace weir
