#include "grammar/scope.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_set>

namespace weir {
namespace {

class VariableList {
public:
  void add(const ast::Term& term) {
    if (term.kind == ast::Term::Kind::Variable && seen_.insert(term.value).second) names_.push_back(term.value);
  }

  void add(const ast::Values& values) {
    for (const ast::Term& variable : values.variables) add(variable);
  }

  void add(const ast::Triple& triple) {
    add(triple.subject);
    if (triple.predicate.kind == ast::Path::Kind::Link) add(triple.predicate.link);
    add(triple.object);
  }

  void add(const ast::Pattern& pattern) {
    using enum ast::Pattern::Kind;
    switch (pattern.kind) {
      case Filter:
      case Minus: return;
      case Triples:
        for (const ast::Triple& triple : pattern.triples) add(triple);
        return;
      case Values: add(pattern.values); return;
      case Subselect: add(*pattern.select); return;
      case Bind:
      case Graph:
      case Window:
      case Stream:
      case Service: add(pattern.name); break;
      case Group:
      case Union:
      case Optional: break;
    }
    for (const ast::Pattern& member : pattern.members) add(member);
  }

  void add(const ast::Select& select) {
    for (const ast::Projection& projection : select.projection) add(projection.variable);
    if (!select.projection.empty()) return;
    add(select.where);
    for (const ast::AggregateClause& clause : select.aggregateClauses) add(clause.variable);
    if (select.values) add(*select.values);
  }

  std::vector<std::string> take() { return std::move(names_); }

private:
  std::vector<std::string> names_;
  std::unordered_set<std::string_view> seen_;
};

bool hasAggregate(const ast::Expression& expression) {
  return expression.kind == ast::Expression::Kind::Aggregate || std::ranges::any_of(expression.arguments, hasAggregate);
}

}  // namespace

std::vector<std::string> variablesInScope(const ast::Pattern& pattern) {
  VariableList list;
  list.add(pattern);
  return list.take();
}

std::vector<std::string> projectedVariables(const ast::Select& select) {
  VariableList list;
  list.add(select);
  return list.take();
}

bool isGrouped(const ast::Select& select) {
  const auto projectsAggregate = [](const ast::Projection& p) { return p.expression && hasAggregate(*p.expression); };
  return !select.groupBy.empty() || std::ranges::any_of(select.projection, projectsAggregate) ||
         std::ranges::any_of(select.having, hasAggregate) ||
         std::ranges::any_of(select.orderBy, hasAggregate, &ast::OrderKey::expression);
}

}  // namespace weir
