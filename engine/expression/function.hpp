#pragma once

// Ordinary functions: all arguments are evaluated first, and an error in any of them is the result.

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/expression/node.hpp"
#include "grammar/ast.hpp"

namespace weir::expr {

using Arguments = std::span<const Value>;

struct Arity {
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  std::size_t least = 1;
  std::size_t most = least;
};

struct Function {
  std::function<Value(Arguments)> apply;
  Arity arity;
};

/// The functions that a language adds to SPARQL's, or defines in its own way.
class Dialect {
public:
  virtual ~Dialect() = default;

  /// None leaves the call to SPARQL. Throws InputError.
  [[nodiscard]] virtual std::optional<Function> find(const ast::Expression& call) const = 0;
};

NodePointer makeCall(Function function, Nodes arguments);

// Each family gives none for a function that is not its own.
std::optional<Function> termFunction(ast::Builtin builtin, const std::string& base);
std::optional<Function> stringFunction(ast::Builtin builtin);
std::optional<Function> numericFunction(ast::Builtin builtin);
std::optional<Function> timeFunction(ast::Builtin builtin);
std::optional<Function> hashFunction(ast::Builtin builtin);
std::optional<Function> randomFunction(ast::Builtin builtin);
std::optional<Function> castFunction(std::string_view iri);
std::optional<Function> mathFunction(std::string_view iri);

inline Function unaryFunction(Value (*apply)(const Value&)) {
  return {[apply](Arguments arguments) { return apply(arguments[0]); }, {1}};
}

inline Function binaryFunction(Value (*apply)(const Value&, const Value&)) {
  return {[apply](Arguments arguments) { return apply(arguments[0], arguments[1]); }, {2}};
}

}  // namespace weir::expr
