// Grouping, projection and the solution modifiers: SPARQL 1.1 §18.2.4 and §18.2.5.

#include "engine/algebra/translator.hpp"
#include "grammar/scope.hpp"

namespace weir::algebra {
namespace {

void addAggregates(const ast::Expression& expression, std::vector<const ast::Expression*>& found) {
  if (expression.kind == ast::Expression::Kind::Aggregate) return found.push_back(&expression);
  for (const ast::Expression& argument : expression.arguments) addAggregates(argument, found);
}

std::vector<const ast::Expression*> aggregatesOf(const ast::Select& select) {
  std::vector<const ast::Expression*> found;
  for (const ast::Projection& projection : select.projection) {
    if (projection.expression) addAggregates(*projection.expression, found);
  }
  for (const ast::Expression& condition : select.having) addAggregates(condition, found);
  for (const ast::OrderKey& key : select.orderBy) addAggregates(key.expression, found);
  return found;
}

bool usesAlias(const ast::Expression& condition, const ast::Select& select) {
  const Variables used = variablesIn(condition);
  return std::ranges::any_of(select.projection, [&](const ast::Projection& projection) {
    return projection.expression && used.contains(projection.variable.value);
  });
}

bool isSame(const Group::Aggregate& a, const Group::Aggregate& b) {
  return std::tie(a.argument, a.spec.function, a.spec.distinct, a.spec.separator) ==
         std::tie(b.argument, b.spec.function, b.spec.distinct, b.spec.separator);
}

std::vector<Variable> listOf(const Variables& variables) {
  return {variables.begin(), variables.end()};
}

}  // namespace

NodeId Translator::subselect(const ast::Select& select, const Scope& scope) {
  const std::vector<std::string> projected = projectedVariables(select);
  const Names names{scope.names, {projected.begin(), projected.end()}, "'" + std::to_string(++subqueries_)};
  const Variables columns = scope.withContext(scope.resolve(projected));
  return build_.project(this->select(select, columns, {&names, scope.source}).node, columns);
}

/// The result has the columns and the sort keys.
Translator::Solutions Translator::select(const ast::Select& select, const Variables& columns, const Scope& scope) {
  NodeId node = aggregateClauses(group(select.where, scope), select, scope);
  Clause clause;
  if (isGrouped(select)) node = grouped(node, select, scope, clause);
  node = projected(node, select, scope, clause);

  const bool isSliced = select.limit || select.offset != 0;
  std::vector<SortKey> order;
  Variables kept = columns;
  if (isSliced || (!scope.names->parent && query_.form == ast::QueryForm::Select)) {
    for (const ast::OrderKey& key : select.orderBy) {
      order.push_back({lowerToVariable(key.expression, node, scope, clause), key.descending});
      kept.insert(order.back().variable);
    }
  }
  node = build_.project(node, kept);
  if (select.distinct || select.reduced) {
    // Where the sort keys go beyond the columns, DISTINCT keeps the first of each solution's places in the order.
    node = kept == columns ? build_.distinct(node) : build_.slice(node, {order, listOf(columns), 0, 1});
  }
  if (isSliced) node = build_.slice(node, {order, scope.source.context(), select.offset, select.limit});
  return {node, order};
}

/// Each of C-SPARQL's AGGREGATE clauses groups all of WHERE's solutions, which then look their group up.
NodeId Translator::aggregateClauses(NodeId where, const ast::Select& select, const Scope& scope) {
  NodeId node = where;
  std::vector<const ast::Expression*> filters;
  for (const ast::AggregateClause& clause : select.aggregateClauses) {
    NodeId input = where;
    Clause own;
    Group::Aggregate aggregate{scope.names->of(clause.variable.value), {clause.function, clause.distinct}};
    if (clause.argument) aggregate.argument = lowerToVariable(*clause.argument, input, scope, own);
    Variables key = scope.withContext({});
    for (const ast::Term& variable : clause.group) key.insert(scope.names->of(variable.value));
    const NodeId groups = build_.group(input, {listOf(key), {aggregate}}, std::nullopt);
    node = build_.leftJoin(node, groups, {listOf(key), listOf(key)});
    for (const ast::Expression& condition : clause.filters) filters.push_back(&condition);
  }
  return filter(node, filters, scope, {});
}

NodeId Translator::grouped(NodeId node, const ast::Select& select, const Scope& scope, Clause& clause) {
  Clause inner;
  Variables key = scope.withContext({});
  for (const ast::GroupKey& each : select.groupBy) {
    if (!each.alias) {
      key.insert(lowerToVariable(each.expression, node, scope, inner));
      continue;
    }
    key.insert(scope.names->of(each.alias->value));
    node = bind(node, scope.names->of(each.alias->value), each.expression, scope, inner);
  }
  Group group{listOf(key)};
  for (const ast::Expression* call : aggregatesOf(select)) {
    Group::Aggregate aggregate{build_.fresh("aggregate"), {call->aggregate, call->distinct, call->separator}};
    if (!call->arguments.empty()) aggregate.argument = lowerToVariable(call->arguments.front(), node, scope, inner);
    const auto same =
        std::ranges::find_if(group.aggregates, [&](const auto& other) { return isSame(other, aggregate); });
    clause.aggregates[call] =
        (same == group.aggregates.end() ? group.aggregates.emplace_back(aggregate) : *same).variable;
  }
  const std::optional<NodeId> domain = select.groupBy.empty() ? std::optional(graphsOf(scope.source)) : std::nullopt;
  return build_.group(node, std::move(group), domain);
}

/// HAVING, VALUES and the expressions of SELECT. HAVING may use their aliases, as it may in the older engines.
NodeId Translator::projected(NodeId node, const ast::Select& select, const Scope& scope, Clause& clause) {
  std::vector<const ast::Expression*> before;
  std::vector<const ast::Expression*> after;
  for (const ast::Expression& condition : select.having)
    (usesAlias(condition, select) ? after : before).push_back(&condition);
  node = filter(node, before, scope, clause);
  if (select.values) node = build_.join({node, values(*select.values, scope)});
  for (const ast::Projection& projection : select.projection) {
    if (projection.expression) drawFor(*projection.expression, node, clause);
  }
  for (const auto& [variable, expression] : select.projection) {
    if (expression) node = bind(node, scope.names->of(variable.value), *expression, scope, clause);
  }
  return filter(node, after, scope, clause);
}

}  // namespace weir::algebra
