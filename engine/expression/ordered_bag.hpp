#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "engine/value/order.hpp"

namespace weir::expr {

/// A multiset of terms in order. It is one sorted array while small, and a tree of such arrays beyond that.
class OrderedBag {
public:
  void add(Term term, Weight weight);

  /// Unbound if the bag is empty.
  [[nodiscard]] Term least() const;
  [[nodiscard]] Term greatest() const;

  /// Calls `visit(term, count)` in order.
  template <typename Visit>
  void forEach(Visit visit) const {
    for (const Entry& entry : first_) visit(entry.term.term(), entry.count);
    for (const auto& [bound, leaf] : later_) {
      for (const Entry& entry : leaf) visit(entry.term.term(), entry.count);
    }
  }

  void mark() const;
  [[nodiscard]] std::size_t heapBytes() const;

private:
  struct Entry {
    OrderedTerm term;
    Weight count;
  };
  using Leaf = std::vector<Entry>;

  void split(Leaf& leaf);

  Leaf first_;
  std::map<OrderedTerm, Leaf> later_;  // Each holds the terms from its key up to the next key, and is never empty.
};

}  // namespace weir::expr
