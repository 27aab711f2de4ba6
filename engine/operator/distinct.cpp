#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// distinct(R)(x) = [R(x) > 0]. It changes only where a row's count leaves or reaches zero.
class Distinct final : public Operator {
public:
  explicit Distinct(const Operator& input)
      : Operator("Distinct", input.schema()), input_(input), counts_(input.schema().width()) {}

  void mark() const override { counts_.mark(); }
  [[nodiscard]] std::size_t stateBytes() const override { return counts_.memoryBytes(); }

private:
  void step(const Tick& /*tick*/) override {
    for (const auto [row, weight] : input_.output()) {
      if (const Weight change = counts_.add(row, weight).presenceChange(); change != 0) out().add(row, change);
    }
  }

  const Operator& input_;
  RowTable counts_;
};

}  // namespace

OperatorPtr makeDistinct(const Operator& input) {
  return std::make_unique<Distinct>(input);
}

}  // namespace weir
