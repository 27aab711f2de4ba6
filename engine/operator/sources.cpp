// The operators that have no input.

#include "engine/operator/operators.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir {
namespace {

class Values final : public Operator {
public:
  Values(Schema schema, Delta rows) : Operator("Values", std::move(schema)), rows_(std::move(rows)) {}

private:
  void step(const Tick& tick) override {
    if (tick.first) std::swap(out(), rows_);
  }

  Delta rows_;
};

/// One row, with the instant of the evaluation. As an input of a join, it retracts what the last instant gave.
class Now final : public Operator {
public:
  Now(Schema schema, Dictionary& dictionary) : Operator("Now", std::move(schema)), dictionary_(dictionary) {}

  void mark() const override { now_.mark(); }

private:
  void step(const Tick& tick) override {
    if (!tick.evaluation) return;
    const Term now = dictionary_.intern(literalKey(formatInstant(*tick.evaluation), vocabulary::xsdDateTime));
    if (now == now_) return;
    if (now_) *out().add(-1) = now_;
    *out().add(1) = now;
    now_ = now;
  }

  Dictionary& dictionary_;
  Term now_;
};

class GraphNames final : public Operator {
public:
  GraphNames(Schema schema, const Store& store) : Operator("GraphNames", std::move(schema)), store_(store) {}

private:
  void step(const Tick& tick) override {
    if (tick.first) {
      for (const Term graph : store_.namedGraphs()) *out().add(1) = graph;
    } else if (tick.storeChange) {
      tick.storeChange->graphs.finder({}).collect({}, out());
    }
  }

  const Store& store_;
};

}  // namespace

OperatorPtr makeValues(Schema schema, Delta rows) {
  return std::make_unique<Values>(std::move(schema), std::move(rows));
}

OperatorPtr makeNow(Schema schema, Dictionary& dictionary) {
  return std::make_unique<Now>(std::move(schema), dictionary);
}

OperatorPtr makeGraphNames(Schema schema, const Store& store) {
  return std::make_unique<GraphNames>(std::move(schema), store);
}

}  // namespace weir
