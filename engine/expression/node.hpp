#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/value/value.hpp"

namespace weir::expr {

using xsd::Type;
using xsd::Value;

/// True, false, or none for an error.
using Truth = std::optional<bool>;

inline Value valueOf(Truth truth) {
  return truth ? Value::ofBoolean(*truth) : Value();
}

/// A part of a compiled expression. Evaluating one adds nothing to the dictionary.
class Node {
public:
  virtual ~Node() = default;

  [[nodiscard]] virtual Value value(Row row) const = 0;

  /// The effective boolean value.
  [[nodiscard]] virtual Truth truth(Row row) const { return value(row).effectiveBoolean(); }

  /// The term of a variable or constant, without parsing it. Other nodes give unbound.
  [[nodiscard]] virtual Term stored(Row /*row*/) const { return {}; }

  /// The value, if it is the same for every row.
  [[nodiscard]] virtual const Value* constant() const { return nullptr; }
};

using NodePointer = std::unique_ptr<const Node>;
using Nodes = std::vector<NodePointer>;

/// A node whose values are booleans.
class Condition : public Node {
public:
  [[nodiscard]] Value value(Row row) const final { return valueOf(truth(row)); }
  [[nodiscard]] Truth truth(Row row) const override = 0;
};

}  // namespace weir::expr
