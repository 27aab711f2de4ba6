#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "engine/term/dictionary.hpp"
#include "grammar/ast.hpp"

namespace weir {

namespace expr {
class Dialect;
}

/// A compiled expression. It is a pure function of the row, since a retraction must undo what its insertion did.
class Expression {
public:
  virtual ~Expression() = default;

  /// Unbound on an error.
  [[nodiscard]] virtual Term evaluate(Row row) const = 0;

  /// The effective boolean value; false on an error.
  [[nodiscard]] virtual bool test(Row row) const = 0;

  /// Marks the terms that the expression holds.
  virtual void mark() const = 0;
};

struct ExpressionScope {
  Dictionary& dictionary;

  /// None for a variable that is never bound here.
  std::function<std::optional<std::size_t>(const std::string& variable)> columnOf;

  std::string base;
  const expr::Dialect* dialect = nullptr;
};

/// The planner has already replaced aggregates, EXISTS, NOW() and timestamp() by variables. It has also given RAND,
/// UUID, STRUUID and BNODE two more arguments in front: a variable bound to a random string that is drawn once for
/// each solution, and an integer that numbers the call in the query. They derive their values from these two;
/// BNODE(label) from the string and the label. Throws InputError for an unknown function or a wrong argument count.
std::unique_ptr<Expression> compileExpression(const ast::Expression& expression, const ExpressionScope& scope);

}  // namespace weir
