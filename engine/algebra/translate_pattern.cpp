// Group graph patterns: SPARQL 1.1 §18.2.2.

#include <utility>

#include "engine/algebra/translator.hpp"
#include "grammar/scope.hpp"

namespace weir::algebra {
namespace {

using Kind = ast::Pattern::Kind;

std::vector<const ast::Expression*> filtersOf(const ast::Pattern& group) {
  std::vector<const ast::Expression*> filters;
  for (const ast::Pattern& member : group.members) {
    if (member.kind == Kind::Filter) filters.push_back(&*member.expression);
  }
  return filters;
}

/// Whether the group is a basic graph pattern, each of whose solutions shows that its graph exists.
bool isBasic(const ast::Pattern& group) {
  const auto isLink = [](const ast::Triple& triple) { return triple.predicate.kind == ast::Path::Kind::Link; };
  return !group.members.empty() && std::ranges::all_of(group.members, [&](const ast::Pattern& member) {
    return member.kind == Kind::Triples && !member.triples.empty() && std::ranges::all_of(member.triples, isLink);
  });
}

ast::Expression isBound(const Variable& variable) {
  return call(ast::Builtin::Bound, {variableExpression(variable)});
}

}  // namespace

bool Translator::mentionsSeed(const ast::Pattern& pattern, const Scope& scope) const {
  return scope.seed && !common(scope.resolve(variablesIn(pattern)), build_[*scope.seed].variables).empty();
}

NodeId Translator::group(const ast::Pattern& pattern, const Scope& scope, bool forceSeed) {
  return filter(members(pattern, scope, forceSeed), filtersOf(pattern), scope, {});
}

/// The group without its filters.
NodeId Translator::members(const ast::Pattern& pattern, const Scope& outside, bool forceSeed) {
  std::vector<NodeId> joined;
  const Surroundings around{pattern, joined, outside.around};
  const Scope scope{outside.names, outside.source, outside.seed, &around};
  if (scope.seed && (forceSeed || mentionsSeed(pattern, scope))) joined.push_back(*scope.seed);
  std::vector<const ast::Pattern*> postponed;  // Each is a SERVICE whose endpoint a later member may bind.
  const auto soFar = [&] {
    for (const ast::Pattern* member : std::exchange(postponed, {})) joined.push_back(service(*member, scope));
    return inContext(build_.join(joined), scope);
  };
  for (const ast::Pattern& member : pattern.members) {
    if (member.kind == Kind::Optional) {
      joined = {optional(soFar(), member.members.front(), scope)};
    } else if (member.kind == Kind::Minus) {
      joined = {minus(soFar(), member.members.front(), scope)};
    } else if (member.kind == Kind::Bind) {
      Clause clause;
      joined = {bind(soFar(), scope.names->of(member.name.value), *member.expression, scope, clause)};
    } else if (lacksEndpoint(member, scope)) {
      postponed.push_back(&member);
    } else if (member.kind != Kind::Filter) {
      joined.push_back(joinedMember(member, scope));
    }
  }
  return soFar();
}

NodeId Translator::joinedMember(const ast::Pattern& member, const Scope& scope) {
  std::vector<NodeId> parts;
  switch (member.kind) {
    case Kind::Triples:
      for (const ast::Triple& triple : member.triples) {
        parts.push_back(path(place(triple.subject, scope), triple.predicate, place(triple.object, scope), scope));
      }
      return build_.join(parts);
    case Kind::Union: {
      // The seed's keys are compared exactly, so all branches have them or none does.
      const bool seeded = mentionsSeed(member, scope);
      for (const ast::Pattern& branch : member.members) parts.push_back(group(branch, scope, seeded));
      return build_.unite(parts);
    }
    case Kind::Graph:
    case Kind::Window:
    case Kind::Stream: return block(member, scope);
    case Kind::Values: return values(member.values, scope);
    case Kind::Subselect: return subselect(*member.select, scope);
    case Kind::Service: return service(member, scope);
    default: return group(member, scope);
  }
}

/// The right side is joined with the left's keys, so that its filters see them and static data is only probed.
NodeId Translator::optional(NodeId left, const ast::Pattern& pattern, const Scope& scope) {
  const NodeId right = members(pattern, scope, false);
  const std::vector<const ast::Expression*> conditions = filtersOf(pattern);
  Variables shared = build_[right].variables;
  for (const ast::Expression* condition : conditions) shared.merge(scope.resolve(variablesIn(*condition)));
  const Seed seed = build_.seed(left, shared);
  const NodeId matches = filter(build_.join({seed.node, right}), conditions, scope, {});
  return build_.leftJoin(left, build_.withoutSeed(matches, seed), seed.keys);
}

// §18.5: a compatible solution removes another only if some variable is bound in both.
NodeId Translator::minus(NodeId left, const ast::Pattern& pattern, const Scope& scope) {
  NodeId right = group(pattern, scope);
  const Variables shared = common(build_[left].variables, build_[right].variables);
  const Variables domain = common(shared, scope.resolve(variablesInScope(pattern)));
  if (domain.empty()) return left;
  const Seed seed = build_.seed(left, shared);

  std::vector<ast::Expression> overlaps;
  if (common(domain, common(build_[left].certain, build_[right].certain)).empty()) {
    std::vector<Project::Copy> copies;
    for (std::size_t n = 0; n < seed.keys.left.size(); ++n) {
      if (!domain.contains(seed.keys.left[n])) continue;
      copies.push_back({build_.fresh("right"), seed.keys.left[n]});
      overlaps.push_back(call(ast::Builtin::And, {isBound(seed.keys.right[n]), isBound(copies.back().to)}));
    }
    right = build_.copy(right, std::move(copies));
  }
  NodeId matches = build_.join({seed.node, right});
  if (!overlaps.empty()) {
    matches = build_.filter(matches, overlaps.size() == 1 ? overlaps.front() : call(ast::Builtin::Or, overlaps));
  }
  return build_.semiJoin(left, build_.withoutSeed(matches, seed), {seed.keys, false});
}

/// GRAPH, WINDOW or STREAM. The patterns inside bind the graph's variable, but the rest of the block must not see
/// that binding (§18.5), so where it could, they bind a made-up variable instead.
NodeId Translator::block(const ast::Pattern& block, const Scope& scope) {
  const ast::Pattern& body = block.members.front();
  const Place name = place(block.name, scope);
  const bool basic = isBasic(body);
  const bool hidden = !name.variable.empty() && !basic && variablesIn(body).contains(block.name.value);
  const Place inner = hidden ? Place{build_.fresh("graph")} : name;
  const Scope inside{scope.names, sourceOf(block, inner, scope), scope.seed, scope.around};
  const NodeId matches = group(body, inside);
  if (basic) return matches;
  if (hidden) return build_.join({matches, build_.copy(graphsOf(inside.source), {{name.variable, inner.variable}})});
  const bool isNamedGraph = !name.constant.empty() && !inside.source.inWindowBlock;
  return build_.join({matches, isNamedGraph ? graphExists(name.constant, inside.source) : graphsOf(inside.source)});
}

Source Translator::sourceOf(const ast::Pattern& block, const Place& name, const Scope& scope) {
  if (block.kind == Kind::Graph && scope.source.inWindowBlock) {
    Source source = scope.source;
    source.element = name;
    return source;
  }
  if (block.kind == Kind::Graph) {
    Source source = dataset_.namedGraphs(name);
    if (!name.constant.empty() && source.windows.empty() && dataset_.hasAllNamedGraphs())
      graphsNamed_.push_back(block.name);
    return source;
  }
  Source source = block.kind == Kind::Window ? dataset_.namedWindows(name) : dataset_.streams(name, block.window);
  SyntaxWalk{.onPattern = [&](const ast::Pattern& inner) {
    if (inner.kind == Kind::Graph) source.elementNames.push_back(place(inner.name, scope));
  }}(block);
  return source;
}

/// One solution for each of the source's graphs, which binds its context.
NodeId Translator::graphsOf(const Source& source) {
  if (source.element.isUsed()) return build_.scan({source});
  if (source.graph.empty()) return build_.unit();
  Values listed{{source.graph}};
  for (const std::string& graph : source.graphs) listed.rows.push_back({graph});
  for (const NamedWindow& window : source.windows) listed.rows.push_back({window.name});
  std::vector<NodeId> parts{build_.values(std::move(listed))};
  if (source.allNamedGraphs) parts.push_back(build_.leaf(GraphNames{}, source.graph));
  return build_.distinct(build_.unite(parts));
}

/// The empty solution if the dataset has that named graph, and else none.
NodeId Translator::graphExists(const std::string& key, const Source& source) {
  if (!source.windows.empty()) return build_.unit();
  if (!dataset_.hasAllNamedGraphs()) return source.graphs.empty() ? build_.values({}) : build_.unit();
  const Variable graph = build_.fresh("graph");
  const ast::Expression isIt = call(ast::Builtin::SameTerm, {variableExpression(graph), constantExpression(key)});
  return build_.project(build_.filter(build_.leaf(GraphNames{}, graph), isIt), {});
}

/// Inside `GRAPH ?g` each solution belongs to one graph, even one that no triple pattern gave.
NodeId Translator::inContext(NodeId node, const Scope& scope) {
  return includes(build_[node].certain, scope.withContext({})) ? node : build_.join({node, graphsOf(scope.source)});
}

NodeId Translator::values(const ast::Values& values, const Scope& scope) {
  Values table;
  for (const ast::Term& variable : values.variables) table.variables.push_back(scope.names->of(variable.value));
  for (const auto& row : values.rows) {
    std::vector<std::string>& keys = table.rows.emplace_back();
    for (const std::optional<ast::Term>& term : row) keys.push_back(term ? keyOf(*term) : std::string());
  }
  return build_.values(std::move(table));
}

}  // namespace weir::algebra
