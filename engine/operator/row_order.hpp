#pragma once

#include <compare>
#include <vector>

#include "engine/table/delta.hpp"
#include "engine/value/order.hpp"

namespace weir {

/// The order of ORDER BY. Ties go by the rows' text, so that no result depends on the order in which rows came.
class RowOrder {
public:
  struct Key {
    Column column;
    bool descending;
  };

  RowOrder() = default;
  explicit RowOrder(std::vector<Key> keys) : keys_(std::move(keys)) {}

  /// The first key decides most comparisons, so callers keep it ready beside the row.
  [[nodiscard]] OrderedTerm leadOf(Row row) const {
    return keys_.empty() ? OrderedTerm() : OrderedTerm(termAt(row, keys_.front().column));
  }

  [[nodiscard]] bool before(const OrderedTerm& leadA, Row a, const OrderedTerm& leadB, Row b) const {
    for (std::size_t n = 0; n < keys_.size(); ++n) {
      const Term x = termAt(a, keys_[n].column);
      const Term y = termAt(b, keys_[n].column);
      if (x == y) continue;
      const std::weak_ordering order = n == 0 ? leadA.compareValue(leadB) : compareValues(x, y);
      if (std::is_neq(order)) return std::is_lt(order) != keys_[n].descending;
    }
    for (Column column = 0; column < a.size(); ++column) {
      if (a[column] != b[column]) return a[column].view().key() < b[column].view().key();
    }
    return false;
  }

private:
  std::vector<Key> keys_;
};

}  // namespace weir
