#include "engine/expression/forms.hpp"

#include <span>
#include <utility>

#include "engine/value/compare.hpp"

namespace weir::expr {
namespace {

/// Calls `use` with the node's value, without copying that of a constant.
template <typename Use>
auto withValue(const Node& node, Row row, Use use) {
  const Value* constant = node.constant();
  return constant ? use(*constant) : use(node.value(row));
}

/// SPARQL 1.1 §17.2: an operand with the decisive value outweighs an error in another.
template <typename Test>
Truth connect(bool decisive, std::span<const NodePointer> operands, Test test) {
  Truth result = !decisive;
  for (const NodePointer& operand : operands) {
    const Truth truth = test(*operand);
    if (truth == decisive) return decisive;
    if (!truth) result.reset();
  }
  return result;
}

/// Whether the terms are equal just if they are the same, so that neither has to be parsed.
bool identityDecides(Term a, Term b) {
  return a && b &&
         (a.datatype() == Datatype::NotLiteral || b.datatype() == Datatype::NotLiteral ||
          (a.datatype() == Datatype::String && b.datatype() == Datatype::String));
}

class Connective final : public Condition {
public:
  Connective(bool decisive, Nodes operands) : decisive_(decisive), operands_(std::move(operands)) {}

  [[nodiscard]] Truth truth(Row row) const override {
    return connect(decisive_, operands_, [row](const Node& operand) { return operand.truth(row); });
  }

private:
  bool decisive_;
  Nodes operands_;
};

class Not final : public Condition {
public:
  explicit Not(NodePointer operand) : operand_(std::move(operand)) {}

  [[nodiscard]] Truth truth(Row row) const override {
    const Truth truth = operand_->truth(row);
    return truth ? Truth(!*truth) : truth;
  }

private:
  NodePointer operand_;
};

class Bound final : public Condition {
public:
  explicit Bound(NodePointer variable) : variable_(std::move(variable)) {}

  [[nodiscard]] Truth truth(Row row) const override { return static_cast<bool>(variable_->stored(row)); }

private:
  NodePointer variable_;
};

class If final : public Node {
public:
  explicit If(Nodes operands) : operands_(std::move(operands)) {}

  [[nodiscard]] Value value(Row row) const override {
    const Truth condition = operands_[0]->truth(row);
    return condition ? operands_[*condition ? 1 : 2]->value(row) : Value();
  }

private:
  Nodes operands_;
};

class Coalesce final : public Node {
public:
  explicit Coalesce(Nodes operands) : operands_(std::move(operands)) {}

  [[nodiscard]] Value value(Row row) const override {
    for (const NodePointer& operand : operands_) {
      if (Value value = operand->value(row)) return value;
    }
    return {};
  }

private:
  Nodes operands_;
};

class In final : public Condition {
public:
  explicit In(Nodes operands) : operands_(std::move(operands)) {}

  [[nodiscard]] Truth truth(Row row) const override {
    const Value tested = operands_[0]->value(row);
    return connect(true, std::span(operands_).subspan(1), [&](const Node& member) {
      return withValue(member, row, [&](const Value& value) { return xsd::equal(tested, value); });
    });
  }

private:
  Nodes operands_;
};

class Relation : public Condition {
public:
  explicit Relation(Nodes operands) : left_(std::move(operands[0])), right_(std::move(operands[1])) {}

protected:
  template <typename Relate>
  auto relate(Row row, Relate relation) const {
    return withValue(*left_, row, [&](const Value& left) {
      return withValue(*right_, row, [&](const Value& right) { return relation(left, right); });
    });
  }

  NodePointer left_;
  NodePointer right_;
};

class Equal final : public Relation {
public:
  using Relation::Relation;

  [[nodiscard]] Truth truth(Row row) const override {
    const Term left = left_->stored(row);
    const Term right = right_->stored(row);
    return identityDecides(left, right) ? Truth(left == right) : relate(row, xsd::equal);
  }
};

class Comparison final : public Relation {
public:
  Comparison(std::partial_ordering wanted, bool orEqual, Nodes operands)
      : Relation(std::move(operands)), wanted_(wanted), orEqual_(orEqual) {}

  [[nodiscard]] Truth truth(Row row) const override {
    const auto order = relate(row, xsd::compare);
    return order ? Truth(*order == wanted_ || (orEqual_ && std::is_eq(*order))) : std::nullopt;
  }

private:
  std::partial_ordering wanted_;
  bool orEqual_;
};

}  // namespace

NodePointer makeOr(Nodes operands) {
  return std::make_unique<Connective>(true, std::move(operands));
}

NodePointer makeAnd(Nodes operands) {
  return std::make_unique<Connective>(false, std::move(operands));
}

NodePointer makeNot(NodePointer operand) {
  return std::make_unique<Not>(std::move(operand));
}

NodePointer makeBound(NodePointer variable) {
  return std::make_unique<Bound>(std::move(variable));
}

NodePointer makeIf(Nodes operands) {
  return std::make_unique<If>(std::move(operands));
}

NodePointer makeCoalesce(Nodes operands) {
  return std::make_unique<Coalesce>(std::move(operands));
}

NodePointer makeIn(Nodes operands) {
  return std::make_unique<In>(std::move(operands));
}

NodePointer makeEqual(Nodes operands) {
  return std::make_unique<Equal>(std::move(operands));
}

NodePointer makeComparison(ast::Builtin comparison, Nodes operands) {
  using enum ast::Builtin;
  const bool less = comparison == Less || comparison == LessOrEqual;
  return std::make_unique<Comparison>(less ? std::partial_ordering::less : std::partial_ordering::greater,
                                      comparison == LessOrEqual || comparison == GreaterOrEqual, std::move(operands));
}

}  // namespace weir::expr
