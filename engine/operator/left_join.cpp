#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// L ⟕ R = (L ⋈ R) + {l ∈ L : no r has its key}. The second part changes when a key gets its first right row or
/// loses its last.
class LeftJoin final : public Operator {
public:
  LeftJoin(Schema schema, const KeyedPair& inputs, Watchdog& watchdog)
      : Operator("LeftJoin", std::move(schema)),
        inputs_(inputs),
        watchdog_(watchdog),
        fromLeft_(inputs.left.schema().columnsOf(this->schema().variables)),
        fromRight_(inputs.right.schema().columnsOf(this->schema().variables)),
        left_(inputs.left.schema().width()),
        right_(inputs.right.schema().width()),
        leftByKey_(left_.finder(inputs.leftKey)),
        rightByKey_(right_.finder(inputs.rightKey)),
        key_(inputs.leftKey.size()) {}

  void mark() const override {
    left_.mark();
    right_.mark();
  }

  [[nodiscard]] std::size_t stateBytes() const override { return left_.memoryBytes() + right_.memoryBytes(); }

private:
  void step(const Tick& /*tick*/) override {
    for (const auto [row, weight] : inputs_.right.output()) changeRight(row, weight);
    for (const auto [row, weight] : inputs_.left.output()) changeLeft(row, weight);
  }

  void changeRight(Row right, Weight weight) {
    gather(right, inputs_.rightKey, key_.data());
    const bool wasMatched = keyIsMatched();
    right_.add(right, weight);
    const Weight aloneChange = Weight{wasMatched} - Weight{keyIsMatched()};
    leftByKey_.forEach(key_, [&](Slot slot) {
      emit(left_.row(slot), right, left_.weight(slot) * weight);
      if (aloneChange != 0) gather(left_.row(slot), fromLeft_, out().add(left_.weight(slot) * aloneChange));
    });
  }

  void changeLeft(Row left, Weight weight) {
    left_.add(left, weight);
    gather(left, inputs_.leftKey, key_.data());
    const std::size_t before = out().size();
    rightByKey_.forEach(key_, [&](Slot slot) { emit(left, right_.row(slot), weight * right_.weight(slot)); });
    if (out().size() == before) gather(left, fromLeft_, out().add(weight));
  }

  [[nodiscard]] bool keyIsMatched() const {
    bool matched = false;
    rightByKey_.forEachWhile(key_, [&](Slot) {
      matched = true;
      return false;
    });
    return matched;
  }

  void emit(Row left, Row right, Weight weight) {
    watchdog_.spend(1);
    Term* row = out().add(weight);
    for (Column column = 0; column < fromLeft_.size(); ++column) {
      row[column] = fromRight_[column] == noColumn ? termAt(left, fromLeft_[column]) : right[fromRight_[column]];
    }
  }

  KeyedPair inputs_;
  Watchdog& watchdog_;
  Columns fromLeft_;
  Columns fromRight_;
  RowTable left_;
  RowTable right_;
  RowTable::Finder leftByKey_;
  RowTable::Finder rightByKey_;
  std::vector<Term> key_;
};

}  // namespace

OperatorPtr makeLeftJoin(Schema schema, const KeyedPair& inputs, Watchdog& watchdog) {
  return std::make_unique<LeftJoin>(std::move(schema), inputs, watchdog);
}

}  // namespace weir
