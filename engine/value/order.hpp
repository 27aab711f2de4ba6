#pragma once

#include <compare>
#include <cstdint>

#include "engine/term/term.hpp"

namespace weir {

/// A term with what it takes to compare it quickly. The order is that of ORDER BY (SPARQL 1.1 §15.1), made total and
/// the same on every run: only the same term is equal.
class OrderedTerm {
public:
  OrderedTerm() = default;
  explicit OrderedTerm(Term term);

  [[nodiscard]] Term term() const { return term_; }

  /// Terms whose keys differ are in the order of their keys.
  [[nodiscard]] std::uint64_t key() const { return key_; }

  /// The order by value alone, in which 1 and 1.0 are equivalent, so that the next sort key decides.
  [[nodiscard]] std::weak_ordering compareValue(const OrderedTerm& other) const;

  std::strong_ordering operator<=>(const OrderedTerm& other) const {
    return key_ != other.key_ ? key_ <=> other.key_ : breakTie(other);
  }
  bool operator==(const OrderedTerm& other) const { return term_ == other.term_; }

private:
  [[nodiscard]] std::strong_ordering breakTie(const OrderedTerm& other) const;

  Term term_;
  std::uint64_t key_ = 0;  // The kind of term, then the leading bits of its value.
};

/// `OrderedTerm::compareValue` for terms that are compared only once.
std::weak_ordering compareValues(Term a, Term b);

}  // namespace weir
