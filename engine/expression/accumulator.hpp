#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "engine/term/dictionary.hpp"
#include "grammar/ast.hpp"

namespace weir {

/// One aggregate of one group (SPARQL 1.1 §18.5.1), as values come and go. The result depends only on the values
/// now held, never on the order or history of the changes.
class Accumulator {
public:
  virtual ~Accumulator() = default;

  /// Adds copies of a value, or removes copies that were added. Unbound stands for an error.
  virtual void add(Term value, Weight weight) = 0;

  /// Unbound on an error.
  [[nodiscard]] virtual Term result(Dictionary& dictionary) const = 0;

  /// For MIN, what MAX would give, and the reverse.
  [[nodiscard]] virtual Term opposite() const { return {}; }

  /// Marks the terms held.
  virtual void mark() const = 0;

  [[nodiscard]] virtual std::size_t memoryBytes() const = 0;
};

struct AggregateSpec {
  ast::AggregateFunction function = ast::AggregateFunction::Count;
  bool distinct = false;
  std::string separator = " ";

  bool operator==(const AggregateSpec&) const = default;
};

/// The spec must outlive the accumulator.
std::unique_ptr<Accumulator> makeAccumulator(const AggregateSpec& spec);

}  // namespace weir
