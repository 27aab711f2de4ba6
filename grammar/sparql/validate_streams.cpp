#include <fmt/core.h>

#include <set>

#include "grammar/print.hpp"
#include "grammar/scope.hpp"
#include "grammar/sparql/validate.hpp"
#include "grammar/suggest.hpp"

namespace weir::syntax {
namespace {

using ast::AggregateClause;
using ast::Term;
using Names = std::set<std::string>;

void checkGroupVariables(const AggregateClause& clause, const Names& bound) {
  for (const Term& variable : clause.group) {
    if (bound.contains(variable.value)) continue;
    const auto meant = closestMatch(variable.value, std::vector(bound.begin(), bound.end()));
    throw InputError(fmt::format("AGGREGATE groups by ?{}, which WHERE does not bind{}", variable.value,
                                 meant ? "; did you mean ?" + *meant + '?' : ""),
                     variable.position);
  }
}

ast::Expression impliedArgument(const AggregateClause& clause, Names candidates) {
  for (const Term& variable : clause.group) candidates.erase(variable.value);
  if (candidates.size() == 1) {
    return {.term = {.value = *candidates.begin(), .position = clause.position}, .position = clause.position};
  }
  const std::string_view name = nameOf(clause.function);
  std::vector<std::string> calls;
  for (const std::string& candidate : candidates) calls.push_back(fmt::format("{}(?{})", name, candidate));
  throw InputError(fmt::format("{} needs an argument{}", name,
                               calls.empty() ? ", since WHERE binds no variable outside the group"
                                             : "; write " + listOfChoices(calls)),
                   clause.position);
}

std::string adviceOnWindow(const std::string& name, std::span<const ast::WindowClause> clauses) {
  std::vector<std::string> declared;
  for (const ast::WindowClause& clause : clauses) {
    if (clause.name && clause.name->value == name) return "FROM WINDOW merges it into the default graph, so add NAMED";
    if (!clause.named) continue;
    if (clause.name) declared.push_back(clause.name->value);
    if (clause.stream.value != name) continue;
    return clause.name ? "that is a stream, so did you mean " + toText(*clause.name) + '?'
                       : "a named stream is matched with GRAPH";
  }
  auto meant = closestMatch(name, declared);
  if (!meant && declared.size() == 1) meant = declared.front();
  return meant ? "did you mean <" + *meant + ">?" : "add FROM NAMED WINDOW <" + name + "> ON <stream> [RANGE …]";
}

}  // namespace

void completeAggregateClauses(ast::Select& select) {
  if (select.aggregateClauses.empty()) return;
  if (!select.groupBy.empty()) {
    throw InputError("AGGREGATE cannot be used together with GROUP BY", select.aggregateClauses.front().position);
  }
  const std::vector<std::string> inScope = variablesInScope(select.where);
  const Names bound(inScope.begin(), inScope.end());
  Names inUse = bound;
  for (AggregateClause& clause : select.aggregateClauses) {
    if (!inUse.insert(clause.variable.value).second) {
      throw InputError(
          fmt::format("?{} is already in use, so AGGREGATE cannot assign it; choose a new name", clause.variable.value),
          clause.variable.position);
    }
    checkGroupVariables(clause, bound);
    if (!clause.argument && clause.function != ast::AggregateFunction::Count) {
      clause.argument = impliedArgument(clause, bound);
    }
    if (clause.argument) refuseAggregates(*clause.argument, "another aggregate");
    for (const ast::Expression& filter : clause.filters) refuseAggregates(filter, "FILTER");
  }
}

void checkStreamClauses(const ast::Query& query, std::span<const Term> windowsRead) {
  const bool makesGraphs = query.form == ast::QueryForm::Construct || query.form == ast::QueryForm::Describe;
  if (query.registration && query.registration->asStream && !makesGraphs) {
    throw InputError("REGISTER STREAM needs CONSTRUCT or DESCRIBE, since a stream holds graphs; use REGISTER QUERY",
                     query.registration->position);
  }
  std::map<std::string, bool> isNamed;
  for (const ast::WindowClause& clause : query.windows) {
    if (!clause.name || isNamed.emplace(clause.name->value, clause.named).second) continue;
    throw InputError("the window " + toText(*clause.name) + " is declared twice", clause.name->position);
  }
  for (const Term& name : windowsRead) {
    const auto found = isNamed.find(name.value);
    if (found != isNamed.end() && found->second) continue;
    throw InputError(toText(name) + " is not declared as a named window; " + adviceOnWindow(name.value, query.windows),
                     name.position);
  }
}

}  // namespace weir::syntax
