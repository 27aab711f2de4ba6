// Paths of any length are followed only from the nodes that the rest of their join binds.

#include "engine/algebra/builder.hpp"
#include "engine/algebra/syntax.hpp"

namespace weir::algebra {
namespace {

/// How good a start the place is: a constant is best, then a variable that is bound already.
int anchorage(const Place& place, const Variables& known) {
  if (!place.constant.empty()) return 2;
  return known.contains(place.variable) ? 1 : 0;
}

Variables contextAnd(const Source& source, const Variable& variable) {
  const std::vector<Variable> context = source.context();
  Variables variables(context.begin(), context.end());
  variables.insert(variable);
  return variables;
}

}  // namespace

NodeId Builder::close(NodeId node) {
  const auto* join = std::get_if<Join>(&nodes_[node].operation);
  if (!join) return node;
  if (const auto found = closed_.find(node); found != closed_.end()) return found->second;
  std::vector<NodeId> paths;
  std::vector<NodeId> inputs;
  for (const NodeId input : nodes_[node].inputs) {
    (std::holds_alternative<OpenPath>(nodes_[input].operation) ? paths : inputs).push_back(input);
  }
  if (paths.empty()) return node;

  std::vector<ast::Expression> waiting = join->filters;
  while (!paths.empty()) {
    NodeId known = addJoin(inputs, {});
    std::erase_if(waiting, [&](const ast::Expression& condition) {
      if (!includes(nodes_[known].certain, variablesIn(condition))) return false;
      known = filter(known, condition);
      return true;
    });
    const NodeId best = std::ranges::max(paths, {}, [&](NodeId id) {
      const auto& path = std::get<OpenPath>(nodes_[id].operation);
      return std::max(anchorage(path.subject, nodes_[known].certain), anchorage(path.object, nodes_[known].certain));
    });
    paths.erase(std::ranges::find(paths, best));
    const bool isUnit = inputs.empty() && std::get<Join>(nodes_[known].operation).filters.empty();
    inputs = {closePath(best, known)};
    if (!isUnit) inputs.push_back(known);
  }
  return closed_[node] = addJoin(inputs, waiting);
}

NodeId Builder::closePath(NodeId id, NodeId known) {
  OpenPath path = std::get<OpenPath>(nodes_[id].operation);
  const NodeId steps = nodes_[id].inputs.front();
  if (anchorage(path.object, nodes_[known].certain) > anchorage(path.subject, nodes_[known].certain)) {
    std::swap(path.subject, path.object);
    std::swap(path.from, path.to);
  }
  const NodeId starts = distinct(startsOf(path, steps, known));
  const std::vector<Variable> context = path.source.context();
  NodeId pairs = 0;
  if (path.transitive) {
    const Variables& variables = nodes_[steps].variables;
    pairs = add({Reach{context, path.from, path.to, path.reflexive}, {starts, steps}, variables, variables});
  } else {
    pairs = distinct(unite({copy(starts, {{path.to, path.from}}), join({starts, steps})}));
  }

  std::vector<Project::Copy> copies;
  copies.reserve(context.size() + 2);
  for (const Variable& variable : context) copies.push_back({variable, variable});
  const auto bindEnd = [&](const Place& place, const Variable& end) {
    const auto earlier = std::ranges::find(copies, place.variable, &Project::Copy::to);
    if (place.constant.empty() && earlier == copies.end()) return copies.push_back({place.variable, end});
    ast::Expression other =
        place.constant.empty() ? variableExpression(earlier->from) : constantExpression(place.constant);
    pairs = filter(pairs, call(ast::Builtin::SameTerm, {variableExpression(end), std::move(other)}));
  };
  if (path.subject.constant.empty()) bindEnd(path.subject, path.from);
  bindEnd(path.object, path.to);
  return rename(pairs, std::move(copies));
}

// SPARQL 1.1 §18.4: a path of no steps leads from a constant to itself, but between variables only from a node of
// the graph.
NodeId Builder::startsOf(const OpenPath& path, NodeId steps, NodeId known) {
  const Variable& start = path.subject.variable;
  if (start.empty()) return join({values({{path.from}, {{path.subject.constant}}}), path.graphs});
  if (!nodes_[known].certain.contains(start)) {
    if (path.reflexive) return nodesOfGraph(path.source, path.from, unit());
    return project(steps, contextAnd(path.source, path.from));
  }
  std::vector<Project::Copy> copies{{path.from, start}};
  for (const Variable& variable : path.source.context()) {
    if (nodes_[known].certain.contains(variable)) copies.push_back({variable, variable});
  }
  const NodeId bound = addOver(rename(known, std::move(copies)), Distinct{.isSeed = true});
  if (path.reflexive && !scans(known, path.source, start)) return nodesOfGraph(path.source, path.from, bound);
  return join({bound, path.graphs});
}

NodeId Builder::nodesOfGraph(const Source& source, const Variable& node, NodeId among) {
  const Place predicate{fresh("predicate")};
  const Place other{fresh("node")};
  const NodeId subjects = join({among, scan({source, {node}, predicate, other})});
  const NodeId objects = join({among, scan({source, other, predicate, {node}})});
  return project(unite({subjects, objects}), contextAnd(source, node));
}

/// Whether a pattern of the join shows the variable to be a node of the same graph.
bool Builder::scans(NodeId join, const Source& source, const Variable& node) const {
  return std::ranges::any_of(nodes_[join].inputs, [&](NodeId input) {
    const auto* scan = std::get_if<Scan>(&nodes_[input].operation);
    return scan && scan->source == source && (scan->subject.variable == node || scan->object.variable == node);
  });
}

}  // namespace weir::algebra
