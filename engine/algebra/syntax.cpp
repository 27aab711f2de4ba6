#include "engine/algebra/syntax.hpp"

namespace weir::algebra {

void SyntaxWalk::operator()(const ast::Term& term) const {
  if (onVariable && term.kind == ast::Term::Kind::Variable && !term.value.empty()) onVariable(term.value);
}

void SyntaxWalk::operator()(const ast::Expression& expression) const {
  if (onExpression) onExpression(expression);
  (*this)(expression.term);
  for (const ast::Expression& argument : expression.arguments) (*this)(argument);
  if (expression.pattern) (*this)(*expression.pattern);
}

void SyntaxWalk::operator()(const ast::Pattern& pattern) const {
  if (onPattern) onPattern(pattern);
  (*this)(pattern.name);
  for (const ast::Triple& triple : pattern.triples) {
    (*this)(triple.subject);
    (*this)(triple.predicate.link);
    (*this)(triple.object);
  }
  for (const ast::Pattern& member : pattern.members) (*this)(member);
  for (const ast::Term& variable : pattern.values.variables) (*this)(variable);
  if (pattern.expression) (*this)(*pattern.expression);
  if (pattern.select) (*this)(*pattern.select);
}

void SyntaxWalk::operator()(const ast::Select& select) const {
  for (const ast::Projection& projection : select.projection) {
    (*this)(projection.variable);
    if (projection.expression) (*this)(*projection.expression);
  }
  (*this)(select.where);
  for (const ast::AggregateClause& clause : select.aggregateClauses) {
    (*this)(clause.variable);
    if (clause.argument) (*this)(*clause.argument);
    for (const ast::Expression& filter : clause.filters) (*this)(filter);
  }
  for (const ast::GroupKey& key : select.groupBy) (*this)(key.expression);
  for (const ast::Expression& condition : select.having) (*this)(condition);
  for (const ast::OrderKey& key : select.orderBy) (*this)(key.expression);
  if (!select.values) return;
  for (const ast::Term& variable : select.values->variables) (*this)(variable);
}

std::string keyOf(const ast::Term& term) {
  if (term.kind == ast::Term::Kind::Iri) return iriKey(term.value);
  return term.language.empty() ? literalKey(term.value, term.datatype) : taggedKey(term.value, term.language);
}

ast::Expression variableExpression(const Variable& variable) {
  ast::Expression expression;
  expression.term.value = variable;
  return expression;
}

ast::Expression constantExpression(const std::string& key) {
  const TermView term(key);
  ast::Expression expression;
  expression.term.kind = term.isIri() ? ast::Term::Kind::Iri : ast::Term::Kind::Literal;
  expression.term.value = term.text();
  expression.term.datatype = term.datatype();
  expression.term.language = term.language();
  return expression;
}

ast::Expression call(ast::Builtin builtin, std::vector<ast::Expression> arguments) {
  ast::Expression expression;
  expression.kind = ast::Expression::Kind::Builtin;
  expression.builtin = builtin;
  expression.arguments = std::move(arguments);
  return expression;
}

Variables common(const Variables& a, const Variables& b) {
  Variables both;
  std::ranges::set_intersection(a, b, std::inserter(both, both.end()));
  return both;
}

}  // namespace weir::algebra
