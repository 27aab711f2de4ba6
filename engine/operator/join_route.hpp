#pragma once

#include <memory>
#include <vector>

#include "engine/expression/expression.hpp"
#include "engine/operator/relation.hpp"

namespace weir {

/// The inputs and filters of a join, over one row of bindings that has a place for each variable.
struct JoinGraph {
  struct Input {
    Relation* relation;
    Columns bindings;  ///< For each column of the relation.
  };

  struct Filter {
    std::unique_ptr<Expression> condition;
    Columns bindings;  ///< Those that it reads.
  };

  std::vector<Input> inputs;
  std::vector<Filter> filters;
  std::size_t bindingCount = 0;
};

/// How to extend the bindings so far with one more input.
struct JoinStep {
  struct Link {
    Column column;
    Column binding;
  };

  /// A variable that may be unbound in the bindings, in the input, or in both.
  struct LooseLink : Link {
    bool certainInInput;
    Term bound;                              ///< Its binding before this step.
    std::unique_ptr<Relation::Probe> probe;  ///< On the key and this column.
  };

  Relation* relation = nullptr;
  Columns keyColumns;
  Columns keyBindings;
  std::vector<Link> fresh;
  std::vector<LooseLink> loose;
  std::vector<const Expression*> filters;
  std::unique_ptr<Relation::Probe> probe;
  std::vector<Term> key;
  Delta matches{0};
};

/// The order in which to visit the inputs for a change in `start`: always the connected input that is expected to
/// multiply the rows least, by what the inputs hold now. An input of one row counts as connected.
std::vector<std::size_t> chooseOrder(const JoinGraph& graph, std::size_t start);

/// The steps of that order. Each filter runs as soon as its variables are final.
std::vector<JoinStep> stepsFor(const JoinGraph& graph, const std::vector<std::size_t>& order);

}  // namespace weir
