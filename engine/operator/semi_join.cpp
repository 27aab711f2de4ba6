#include "engine/operator/operators.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir {
namespace {

/// Sorts the left rows by whether any right row has their key, which it learns from a count for each key.
/// A key whose count leaves or reaches zero moves its left rows from one outcome to the other.
class SemiJoin final : public Operator {
public:
  struct Outcome {
    bool kept;
    Term mark;  ///< If bound, it is added to the row.
  };

  SemiJoin(std::string name, Schema schema, const KeyedPair& inputs, Outcome unmatched, Outcome matched)
      : Operator(std::move(name), std::move(schema)),
        inputs_(inputs),
        unmatched_(unmatched),
        matched_(matched),
        left_(inputs.left.schema().width()),
        rightKeys_(inputs.rightKey.size()),
        leftByKey_(left_.finder(inputs.leftKey)),
        key_(inputs.leftKey.size()) {}

  void mark() const override {
    left_.mark();
    rightKeys_.mark();
    unmatched_.mark.mark();
    matched_.mark.mark();
  }

  [[nodiscard]] std::size_t stateBytes() const override { return left_.memoryBytes() + rightKeys_.memoryBytes(); }

private:
  void step(const Tick& /*tick*/) override {
    constexpr std::size_t prefetchDistance = 8;
    const auto prefetchKey = [&](Row row, const Columns& columns) {
      gather(row, columns, key_.data());
      rightKeys_.prefetch(key_);
    };
    const Delta& right = inputs_.right.output();
    for (std::size_t n = 0; n < right.size(); ++n) {
      if (n + prefetchDistance < right.size()) {
        prefetchKey(right[n + prefetchDistance].row, inputs_.rightKey);
        leftByKey_.prefetch(key_);
      }
      const auto [row, weight] = right[n];
      gather(row, inputs_.rightKey, key_.data());
      const Weight change = rightKeys_.add(key_, weight).presenceChange();
      if (change == 0) continue;
      leftByKey_.forEach(key_, [&](Slot slot) {
        emit(matched_, left_.row(slot), change * left_.weight(slot));
        emit(unmatched_, left_.row(slot), -change * left_.weight(slot));
      });
    }
    const Delta& left = inputs_.left.output();
    for (std::size_t n = 0; n < left.size(); ++n) {
      if (n + prefetchDistance < left.size()) {
        prefetchKey(left[n + prefetchDistance].row, inputs_.leftKey);
        left_.prefetch(left[n + prefetchDistance].row);
      }
      const auto [row, weight] = left[n];
      left_.add(row, weight);
      gather(row, inputs_.leftKey, key_.data());
      emit(rightKeys_.find(key_) == noSlot ? unmatched_ : matched_, row, weight);
    }
  }

  void emit(const Outcome& outcome, Row left, Weight weight) {
    if (!outcome.kept) return;
    Term* row = out().add(weight);
    copyRow(left, row);
    if (outcome.mark) row[left.size()] = outcome.mark;
  }

  KeyedPair inputs_;
  Outcome unmatched_;
  Outcome matched_;
  RowTable left_;
  RowTable rightKeys_;
  RowTable::Finder leftByKey_;
  std::vector<Term> key_;
};

}  // namespace

OperatorPtr makeSemiJoin(const KeyedPair& inputs, bool keepMatched) {
  return std::make_unique<SemiJoin>(keepMatched ? "SemiJoin" : "AntiJoin", inputs.left.schema(), inputs,
                                    SemiJoin::Outcome{!keepMatched, {}}, SemiJoin::Outcome{keepMatched, {}});
}

OperatorPtr makeMarkJoin(const KeyedPair& inputs, const std::string& variable, Dictionary& dictionary) {
  Schema schema = inputs.left.schema();
  schema.add(variable, true);
  const auto marked = [&](std::string_view value) {
    return SemiJoin::Outcome{true, dictionary.intern(literalKey(value, vocabulary::xsdBoolean))};
  };
  return std::make_unique<SemiJoin>("MarkJoin", std::move(schema), inputs, marked("false"), marked("true"));
}

}  // namespace weir
