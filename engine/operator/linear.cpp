// The linear operators, for which Δf(R) = f(ΔR), so that they keep nothing.

#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// A union of projections.
class Gather final : public Operator {
public:
  struct Input {
    const Operator* source;
    Columns columns;
  };

  Gather(std::string name, Schema schema, std::vector<Input> inputs)
      : Operator(std::move(name), std::move(schema)), inputs_(std::move(inputs)) {}

private:
  void step(const Tick& /*tick*/) override {
    for (const Input& input : inputs_) {
      for (const auto [row, weight] : input.source->output()) gather(row, input.columns, out().add(weight));
    }
  }

  std::vector<Input> inputs_;
};

class Filter final : public Operator {
public:
  Filter(const Operator& input, std::vector<std::unique_ptr<Expression>> conditions)
      : Operator("Filter", input.schema()), input_(input), conditions_(std::move(conditions)) {}

  void mark() const override {
    for (const auto& condition : conditions_) condition->mark();
  }

private:
  void step(const Tick& /*tick*/) override {
    for (const auto change : input_.output()) {
      if (std::ranges::all_of(conditions_, [&](const auto& condition) { return condition->test(change.row); })) {
        out().add(change.row, change.weight);
      }
    }
  }

  const Operator& input_;
  std::vector<std::unique_ptr<Expression>> conditions_;
};

class Share final : public Operator {
public:
  Share(const Operator& input, Column key, Part part)
      : Operator("Part", input.schema()), input_(input), key_(key), part_(part) {}

private:
  void step(const Tick& /*tick*/) override {
    for (const auto [row, weight] : input_.output()) {
      if (part_.owns(termAt(row, key_).view())) out().add(row, weight);
    }
  }

  const Operator& input_;
  Column key_;
  Part part_;
};

class Extend final : public Operator {
public:
  Extend(Schema schema, const Operator& input, std::unique_ptr<Expression> value, Watchdog& watchdog)
      : Operator("Extend", std::move(schema)), input_(input), value_(std::move(value)), watchdog_(watchdog) {}

  void mark() const override { value_->mark(); }

private:
  /// A long value counts as much work as the rows that would fill its memory.
  static constexpr std::size_t bytesPerRow = 32;

  void step(const Tick& /*tick*/) override {
    for (const auto [row, weight] : input_.output()) {
      Term* extended = out().add(weight);
      copyRow(row, extended);
      extended[row.size()] = value_->evaluate(row);
      watchdog_.spend(extended[row.size()].view().key().size() / bytesPerRow);
    }
  }

  const Operator& input_;
  std::unique_ptr<Expression> value_;
  Watchdog& watchdog_;
};

}  // namespace

OperatorPtr makeUnion(Schema schema, const std::vector<const Operator*>& inputs) {
  std::vector<Gather::Input> mapped;
  mapped.reserve(inputs.size());
  for (const Operator* input : inputs) mapped.push_back({input, input->schema().columnsOf(schema.variables)});
  return std::make_unique<Gather>("Union", std::move(schema), std::move(mapped));
}

OperatorPtr makeProject(Schema schema, const Operator& input, Columns columns) {
  return std::make_unique<Gather>("Project", std::move(schema), std::vector{Gather::Input{&input, std::move(columns)}});
}

OperatorPtr makeFilter(const Operator& input, std::vector<std::unique_ptr<Expression>> conditions) {
  return std::make_unique<Filter>(input, std::move(conditions));
}

OperatorPtr makeShare(const Operator& input, Column key, Part part) {
  return std::make_unique<Share>(input, key, part);
}

OperatorPtr makeExtend(const Operator& input, const std::string& variable, bool certain,
                       std::unique_ptr<Expression> value, Watchdog& watchdog) {
  Schema schema = input.schema();
  schema.add(variable, certain);
  return std::make_unique<Extend>(std::move(schema), input, std::move(value), watchdog);
}

}  // namespace weir
