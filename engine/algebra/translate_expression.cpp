// Makes expressions pure functions of a row: whatever else they depend on becomes a variable that an operator binds.

#include "engine/algebra/translator.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::algebra {
namespace {

using Kind = ast::Expression::Kind;
using ast::Builtin;

bool isRandom(const ast::Expression& expression) {
  return isCall(expression, Builtin::Rand) || isCall(expression, Builtin::Uuid) ||
         isCall(expression, Builtin::StrUuid) || isCall(expression, Builtin::Bnode);
}

bool hasRandom(const ast::Expression& expression) {
  return isRandom(expression) ||
         (expression.kind != Kind::Aggregate && std::ranges::any_of(expression.arguments, hasRandom));
}

bool isTimestamp(const ast::Expression& expression) {
  return expression.kind == Kind::Function && expression.term.value == ast::timestampFunction;
}

bool needsOperator(const ast::Expression& expression) {
  return expression.kind == Kind::Exists || isRandom(expression) || isTimestamp(expression) ||
         isCall(expression, Builtin::Now) || std::ranges::any_of(expression.arguments, needsOperator);
}

void addConjuncts(const ast::Expression& condition, std::vector<const ast::Expression*>& conjuncts) {
  if (!isCall(condition, Builtin::And)) return conjuncts.push_back(&condition);
  for (const ast::Expression& argument : condition.arguments) addConjuncts(argument, conjuncts);
}

}  // namespace

void Translator::drawFor(const ast::Expression& expression, NodeId& node, Clause& clause) {
  if (!clause.draw.empty() || !hasRandom(expression)) return;
  clause.draw = build_.fresh("random");
  node = build_.draw(node, clause.draw);
}

ast::Expression Translator::lower(const ast::Expression& expression, NodeId& node, const Scope& scope, Clause& clause) {
  if (isVariable(expression)) return variableExpression(scope.names->of(expression.term.value));
  if (expression.kind == Kind::Aggregate) return variableExpression(clause.aggregates.at(&expression));
  drawFor(expression, node, clause);
  if (isTimestamp(expression)) return variableExpression(timestamp(expression, node, scope, clause));
  if (expression.kind == Kind::Exists) {
    const Variable mark = build_.fresh("exists");
    node = exists(node, *expression.pattern, scope, {.mark = mark});
    return variableExpression(mark);
  }
  if (isCall(expression, Builtin::Now)) {
    const Variable now = build_.fresh("now");
    node = build_.join({node, build_.leaf(Now{}, now)});
    return variableExpression(now);
  }

  ast::Expression lowered{.kind = expression.kind,
                          .term = expression.term,
                          .builtin = expression.builtin,
                          .distinct = expression.distinct,
                          .position = expression.position};
  if (isRandom(expression)) {
    lowered.arguments = {variableExpression(clause.draw),
                         constantExpression(literalKey(std::to_string(randomCalls_++), vocabulary::xsdInteger))};
  }
  for (const ast::Expression& argument : expression.arguments) {
    lowered.arguments.push_back(lower(argument, node, scope, clause));
  }
  return lowered;
}

Variable Translator::lowerToVariable(const ast::Expression& expression, NodeId& node, const Scope& scope,
                                     Clause& clause) {
  ast::Expression lowered = lower(expression, node, scope, clause);
  if (isVariable(lowered)) return lowered.term.value;
  Variable variable = build_.fresh("value");
  node = build_.extend(node, variable, std::move(lowered));
  return variable;
}

/// Looks the triple up in a table of the windows' triples with their latest times.
Variable Translator::timestamp(const ast::Expression& call, NodeId& node, const Scope& scope, Clause& clause) {
  if (call.arguments.size() != 3) {
    throw InputError("timestamp() takes three arguments: a subject, a predicate and an object", call.position);
  }
  Keys keys;
  const auto placeOf = [&](const ast::Expression& argument) -> Place {
    if (argument.kind == Kind::Term && !isVariable(argument)) return {{}, keyOf(argument.term)};
    keys.left.push_back(lowerToVariable(argument, node, scope, clause));
    return {keys.right.emplace_back(build_.fresh("term"))};
  };
  const Scan copies{dataset_.allWindows(), placeOf(call.arguments[0]), placeOf(call.arguments[1]),
                    placeOf(call.arguments[2]), build_.fresh("time")};
  Variable latest = build_.fresh("timestamp");
  const Group byTriple{keys.right, {{latest, {ast::AggregateFunction::Max}, copies.time}}};
  node = build_.leftJoin(node, build_.group(build_.scan(copies), byTriple, std::nullopt), keys);
  return latest;
}

/// §18.6 evaluates the pattern for each solution. This evaluates it once, from the set of values that matter to it.
NodeId Translator::exists(NodeId node, const ast::Pattern& pattern, const Scope& scope, SemiJoin outcome) {
  const Seed seed = build_.seed(node, scope.withContext(scope.resolve(variablesIn(pattern))));
  const NodeId matches = group(pattern, {scope.names, scope.source, seed.node}, true);
  outcome.keys = seed.keys;
  return build_.semiJoin(node, build_.withoutSeed(matches, seed), std::move(outcome));
}

NodeId Translator::filter(NodeId node, const std::vector<const ast::Expression*>& conditions, const Scope& scope,
                          const Clause& clause) {
  std::vector<const ast::Expression*> conjuncts;
  for (const ast::Expression* condition : conditions) addConjuncts(*condition, conjuncts);
  std::ranges::stable_partition(conjuncts, [](const ast::Expression* each) { return !needsOperator(*each); });
  Clause own{clause.aggregates};
  for (const ast::Expression* condition : conjuncts) {
    const bool negated = isCall(*condition, Builtin::Not);
    const ast::Expression& tested = negated ? condition->arguments.front() : *condition;
    if (tested.kind == Kind::Exists) {
      node = exists(node, *tested.pattern, scope, {.keepMatched = !negated});
    } else {
      const ast::Expression lowered = lower(*condition, node, scope, own);
      node = build_.filter(node, lowered);
    }
  }
  return node;
}

/// Applies those of the group's filters that the node's variables already decide.
NodeId Translator::filterEarly(NodeId node, const ast::Pattern& group, const Scope& scope) {
  std::vector<const ast::Expression*> conjuncts;
  for (const ast::Pattern& member : group.members) {
    if (member.kind == ast::Pattern::Kind::Filter) addConjuncts(*member.expression, conjuncts);
  }
  std::erase_if(conjuncts, [&](const ast::Expression* each) {
    return needsOperator(*each) || !includes(build_[node].certain, scope.resolve(variablesIn(*each)));
  });
  return filter(node, conjuncts, scope, {});
}

NodeId Translator::bind(NodeId node, const Variable& variable, const ast::Expression& value, const Scope& scope,
                        Clause& clause) {
  ast::Expression lowered = lower(value, node, scope, clause);
  if (!build_[node].variables.contains(variable)) return build_.extend(node, variable, std::move(lowered));

  // Inside EXISTS the outer solution may have bound the variable already. The two values must then agree.
  const Variable computed = build_.fresh("value");
  const Variable earlier = build_.fresh("value");
  std::vector<Project::Copy> copies;
  for (const Variable& each : build_[node].variables) copies.push_back({each == variable ? earlier : each, each});
  copies.push_back({computed, computed});
  node = build_.rename(build_.extend(node, computed, std::move(lowered)), std::move(copies));
  const std::vector both{variableExpression(earlier), variableExpression(computed)};
  const ast::Expression yes = constantExpression(literalKey("true", vocabulary::xsdBoolean));
  node = build_.filter(node, call(Builtin::Coalesce, {call(Builtin::SameTerm, both), yes}));
  return build_.extend(node, variable, call(Builtin::Coalesce, both));
}

}  // namespace weir::algebra
