#pragma once

// The operators apart from Join. Each is defined in the file of its name, under its equation.

#include <memory>
#include <optional>

#include "engine/expression/accumulator.hpp"
#include "engine/expression/expression.hpp"
#include "engine/operator/draw_book.hpp"
#include "engine/operator/relation.hpp"
#include "engine/operator/row_order.hpp"
#include "engine/operator/watchdog.hpp"
#include "engine/split/part.hpp"

namespace weir {

using OperatorPtr = std::unique_ptr<Operator>;

/// The caller keeps the rows' terms alive.
OperatorPtr makeValues(Schema schema, Delta rows);
OperatorPtr makeNow(Schema schema, Dictionary& dictionary);
OperatorPtr makeGraphNames(Schema schema, const Store& store);

/// Columns are matched by variable.
OperatorPtr makeUnion(Schema schema, const std::vector<const Operator*>& inputs);
OperatorPtr makeProject(Schema schema, const Operator& input, Columns columns);
OperatorPtr makeFilter(const Operator& input, std::vector<std::unique_ptr<Expression>> conditions);
OperatorPtr makeExtend(const Operator& input, const std::string& variable, bool certain,
                       std::unique_ptr<Expression> value, Watchdog& watchdog);

/// Keeps the rows whose key is the part's own.
OperatorPtr makeShare(const Operator& input, Column key, Part part);

OperatorPtr makeDraw(const Operator& input, const std::string& variable, Dictionary& dictionary, DrawBook& book);
OperatorPtr makeDistinct(const Operator& input);

/// Two inputs and the columns on which their rows must be equal; unbound equals only unbound.
struct KeyedPair {
  const Operator& left;
  const Operator& right;
  Columns leftKey;
  Columns rightKey;
};

/// A variable that both sides have outside the key takes its value from the right.
OperatorPtr makeLeftJoin(Schema schema, const KeyedPair& inputs, Watchdog& watchdog);

/// Keeps the left rows that have a match, or those that have none.
OperatorPtr makeSemiJoin(const KeyedPair& inputs, bool keepMatched);

/// Keeps all left rows, and binds the variable to whether there is a match.
OperatorPtr makeMarkJoin(const KeyedPair& inputs, const std::string& variable, Dictionary& dictionary);

struct AggregateColumn {
  AggregateSpec spec;
  std::optional<Column> argument;  ///< None for `*`.
  Columns solution;                ///< For COUNT(DISTINCT *): the key, and what else tells solutions apart.
};

/// The schema is the key, then the aggregates. The keys in `domain` have a group even when it is empty.
OperatorPtr makeGroup(Schema schema, const Operator& input, Columns key, std::vector<AggregateColumn> aggregates,
                      const Operator* domain, Dictionary& dictionary);

struct SliceSpec {
  RowOrder order;
  Columns partition;  ///< Rows that agree on these are sliced together.
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
};

OperatorPtr makeSlice(const Operator& input, SliceSpec spec);

/// `sources` is a set. Its columns are the context (such as the graph), then the node; the result has one more, for
/// the node reached. `edges` is a set of the result's variables, in any order.
OperatorPtr makeReach(Schema schema, const Operator& sources, Relation& edges, bool reflexive, Watchdog& watchdog);

}  // namespace weir
