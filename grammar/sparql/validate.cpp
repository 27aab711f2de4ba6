#include "grammar/sparql/validate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "grammar/print.hpp"
#include "grammar/scope.hpp"

namespace weir::syntax {
namespace {

using ast::Expression;
using ast::Pattern;
using ast::Term;
using Names = std::set<std::string>;
using Labels = std::map<std::string, Position>;

bool isVariable(const Expression& expression) {
  return expression.kind == Expression::Kind::Term && expression.term.kind == Term::Kind::Variable;
}

void addScope(Names& names, const Pattern& pattern) {
  for (std::string& name : variablesInScope(pattern)) names.insert(std::move(name));
}

void assign(Names& inScope, const Term& variable, std::string_view how) {
  if (inScope.insert(variable.value).second) return;
  throw InputError(fmt::format("?{} is already in use, so {} cannot assign it; choose a new name", variable.value, how),
                   variable.position);
}

void noteLabel(const Term& term, Labels& open, const Labels& closed) {
  if (term.kind != Term::Kind::Blank || term.value.starts_with('-')) return;
  open.emplace(term.value, term.position);
  const auto other = closed.find(term.value);
  if (other == closed.end()) return;
  // Inner groups are checked first, so the other use may be the later one.
  const auto order = [](Position position) { return std::tuple(position.line, position.column); };
  throw InputError(fmt::format("the blank node _:{} is used in two basic graph patterns; use a variable", term.value),
                   std::ranges::max(term.position, other->second, {}, order));
}

/// SPARQL 1.1 §19.6. A FILTER does not end a basic graph pattern (§5.1).
void checkBlankLabels(const Pattern& group, Labels& closed) {
  Labels open;
  for (const Pattern& member : group.members) {
    if (member.kind != Pattern::Kind::Triples && member.kind != Pattern::Kind::Filter) closed.merge(open);
    for (const ast::Triple& triple : member.triples) {
      noteLabel(triple.subject, open, closed);
      noteLabel(triple.object, open, closed);
    }
  }
  closed.merge(open);
}

void checkBinds(const Pattern& group) {
  if (std::ranges::find(group.members, Pattern::Kind::Bind, &Pattern::kind) == group.members.end()) return;
  Names inScope;
  for (const Pattern& member : group.members) {
    if (member.kind == Pattern::Kind::Bind) assign(inScope, member.name, "BIND");
    addScope(inScope, member);
  }
}

void refuseNestedAggregates(const Expression& expression) {
  for (const Expression& argument : expression.arguments) {
    if (expression.kind == Expression::Kind::Aggregate) refuseAggregates(argument, "another aggregate");
    refuseNestedAggregates(argument);
  }
}

/// SPARQL 1.1 §11.4
void requireGrouped(const Term& variable, const Names& grouped) {
  if (grouped.contains(variable.value)) return;
  throw InputError(
      fmt::format("?{0} is not grouped; add it to GROUP BY, or aggregate it as in SAMPLE(?{0})", variable.value),
      variable.position);
}

void requireGrouped(const Expression& expression, const Names& grouped) {
  if (isVariable(expression)) requireGrouped(expression.term, grouped);
  if (expression.kind == Expression::Kind::Aggregate || expression.distinct) return;  // DISTINCT marks a custom one.
  for (const Expression& argument : expression.arguments) requireGrouped(argument, grouped);
}

Names solutionVariables(const ast::Select& select) {
  Names names;
  addScope(names, select.where);
  for (const ast::AggregateClause& clause : select.aggregateClauses) names.insert(clause.variable.value);
  return names;
}

/// Adds what is bound between grouping and projection.
void addLateVariables(Names& names, const ast::Select& select) {
  for (const ast::GroupKey& key : select.groupBy) {
    if (key.alias) names.insert(key.alias->value);
    if (isVariable(key.expression)) names.insert(key.expression.term.value);
  }
  if (!select.values) return;
  for (const Term& variable : select.values->variables) names.insert(variable.value);
}

void checkGroupedProjection(const ast::Select& select) {
  if (select.projection.empty()) {
    throw InputError("SELECT * cannot be used with GROUP BY or aggregates; list the variables", select.position);
  }
  Names grouped;
  addLateVariables(grouped, select);
  for (const ast::Projection& projection : select.projection) {
    if (projection.expression) {
      requireGrouped(*projection.expression, grouped);
      grouped.insert(projection.variable.value);
    }
    requireGrouped(projection.variable, grouped);
  }
}

}  // namespace

void refuseAggregates(const Expression& expression, std::string_view place) {
  if (expression.kind == Expression::Kind::Aggregate) {
    throw InputError(fmt::format("{} cannot be used in {}; aggregates stand directly in SELECT, HAVING or ORDER BY",
                                 nameOf(expression.aggregate), place),
                     expression.position);
  }
  for (const Expression& argument : expression.arguments) refuseAggregates(argument, place);
}

void checkGroup(Parser& in, const Pattern& group) {
  for (const Pattern& member : group.members) {
    if (member.expression) refuseAggregates(*member.expression, member.kind == Pattern::Kind::Bind ? "BIND" : "FILTER");
  }
  checkBinds(group);
  checkBlankLabels(group, in.closedLabels);
}

void checkValues(const ast::Values& values) {
  Names seen;
  for (const Term& variable : values.variables) {
    if (seen.insert(variable.value).second) continue;
    throw InputError(fmt::format("VALUES lists ?{} twice", variable.value), variable.position);
  }
}

void checkModifiers(const ast::Select& select) {
  Names inScope = select.groupBy.empty() ? Names() : solutionVariables(select);
  for (const ast::GroupKey& key : select.groupBy) {
    refuseAggregates(key.expression, "GROUP BY");
    if (key.alias) assign(inScope, *key.alias, "AS");
  }
  for (const Expression& condition : select.having) refuseNestedAggregates(condition);
  for (const ast::OrderKey& key : select.orderBy) refuseNestedAggregates(key.expression);
}

void checkProjection(const ast::Select& select) {
  Names inScope = solutionVariables(select);
  addLateVariables(inScope, select);
  for (const ast::Projection& projection : select.projection) {
    if (projection.expression) {
      refuseNestedAggregates(*projection.expression);
      assign(inScope, projection.variable, "AS");
    }
    inScope.insert(projection.variable.value);
  }
  if (isGrouped(select)) checkGroupedProjection(select);
}

}  // namespace weir::syntax
