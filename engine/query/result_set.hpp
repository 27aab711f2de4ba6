#pragma once

#include "engine/algebra/algebra.hpp"
#include "engine/operator/operator.hpp"
#include "engine/operator/row_order.hpp"
#include "engine/term/term_table.hpp"

namespace weir {

/// How a result differs from the one last evaluated, in a form that outlives the dictionary.
struct Carry {
  struct Solution {
    Weight weight = 0;
    std::vector<std::string> keys;
  };

  std::vector<std::string> variables;
  std::vector<Solution> solutions;
};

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

  /// In place of `report` for a part: the rows with their weights, in no order, and even those that were lost.
  void reportWeighted(TermTable& table);

  /// These are for ISTREAM and DSTREAM, whose next report starts from the carry.
  [[nodiscard]] Carry carry() const;
  void setCarry(const Carry& carry, Dictionary& dictionary);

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
  Schema schema_;  ///< The query's columns, then the sort keys that are not among them.
  Columns columns_;
  RowOrder order_;
  RowTable rows_;  ///< The result for RSTREAM, and else its change since the last evaluation.
  Weight size_ = 0;
  bool hasChanged_ = true;
  std::vector<Term> row_;
  std::vector<Entry> entries_;
  Delta reported_;
};

}  // namespace weir
