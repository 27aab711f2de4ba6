#pragma once

#include <cstddef>
#include <memory>

#include "engine/value/exact_sum.hpp"
#include "engine/value/value.hpp"

namespace weir::expr {

/// The sum of a multiset of terms. Nothing is rounded until the total is asked for.
class NumericSum {
public:
  void add(Term term, Weight weight);

  /// Has the widest type among the terms held. An error if any is not a number.
  [[nodiscard]] xsd::Value total() const;

  /// Of the numbers.
  [[nodiscard]] Weight count() const { return integers_ + decimals_ + floats_ + doubles_; }

  [[nodiscard]] std::size_t heapBytes() const;

private:
  Weight& countOf(xsd::Type type);

  xsd::Decimal exact_;
  std::unique_ptr<xsd::ExactSum> real_;  // Null until a float or double comes.
  Weight integers_ = 0;
  Weight decimals_ = 0;
  Weight floats_ = 0;
  Weight doubles_ = 0;
  Weight errors_ = 0;
};

}  // namespace weir::expr
