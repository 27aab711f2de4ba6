#include "engine/expression/function.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace weir::expr {
namespace {

class Call final : public Node {
public:
  Call(Function function, Nodes arguments) : function_(std::move(function)), arguments_(std::move(arguments)) {}

  [[nodiscard]] Value value(Row row) const override {
    // The usual counts stay on the stack.
    const auto at = [&](std::size_t index) { return arguments_[index]->value(row); };
    switch (arguments_.size()) {
      case 1: return apply(std::array<Value, 1>{at(0)});
      case 2: return apply(std::array{at(0), at(1)});
      case 3: return apply(std::array{at(0), at(1), at(2)});
      default: break;
    }
    std::vector<Value> values;
    values.reserve(arguments_.size());
    for (const NodePointer& argument : arguments_) values.push_back(argument->value(row));
    return apply(values);
  }

private:
  [[nodiscard]] Value apply(Arguments values) const {
    const bool failed = std::ranges::any_of(values, [](const Value& value) { return !value; });
    return failed ? Value() : function_.apply(values);
  }

  Function function_;
  Nodes arguments_;
};

}  // namespace

NodePointer makeCall(Function function, Nodes arguments) {
  return std::make_unique<Call>(std::move(function), std::move(arguments));
}

}  // namespace weir::expr
