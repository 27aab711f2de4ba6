#pragma once

// Small tools for reading and making syntax trees.

#include <algorithm>
#include <functional>

#include "engine/algebra/algebra.hpp"

namespace weir::algebra {

/// Visits everything in a tree, through subqueries and EXISTS too.
struct SyntaxWalk {
  std::function<void(const ast::Pattern&)> onPattern;
  std::function<void(const ast::Expression&)> onExpression;
  std::function<void(const std::string&)> onVariable;

  void operator()(const ast::Term& term) const;
  void operator()(const ast::Expression& expression) const;
  void operator()(const ast::Pattern& pattern) const;
  void operator()(const ast::Select& select) const;
};

template <class Tree>
Variables variablesIn(const Tree& tree) {
  Variables variables;
  SyntaxWalk{.onVariable = [&](const std::string& name) { variables.insert(name); }}(tree);
  return variables;
}

/// The key of an IRI or a literal.
std::string keyOf(const ast::Term& term);

ast::Expression variableExpression(const Variable& variable);
ast::Expression constantExpression(const std::string& key);
ast::Expression call(ast::Builtin builtin, std::vector<ast::Expression> arguments);

inline bool isVariable(const ast::Expression& expression) {
  return expression.kind == ast::Expression::Kind::Term && expression.term.kind == ast::Term::Kind::Variable;
}

inline bool isCall(const ast::Expression& expression, ast::Builtin builtin) {
  return expression.kind == ast::Expression::Kind::Builtin && expression.builtin == builtin;
}

inline bool includes(const Variables& all, const Variables& some) {
  return std::ranges::includes(all, some);
}

Variables common(const Variables& a, const Variables& b);

}  // namespace weir::algebra
