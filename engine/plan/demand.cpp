#include "engine/plan/demand.hpp"

#include "engine/algebra/syntax.hpp"

namespace weir {
namespace {

using namespace algebra;

/// Turns what is needed of a node into what it needs of one input. The result may name variables that it lacks.
struct InputDemand {
  const Query& query;
  const Node& node;
  std::size_t side;
  Variables needed;

  Variables operator()(const algebra::Join& join) {
    for (const ast::Expression& filter : join.filters) needed.merge(variablesIn(filter));
    for (std::size_t other = 0; other < node.inputs.size(); ++other) {
      if (other != side) needed.merge(common(query.nodes[node.inputs[other]].variables, input().variables));
    }
    return needed;
  }

  Variables operator()(const LeftJoin& join) { return with(side == 0 ? join.keys.left : join.keys.right); }

  Variables operator()(const SemiJoin& join) {
    if (side == 1) needed.clear();
    return with(side == 0 ? join.keys.left : join.keys.right);
  }

  Variables operator()(const Union& /*union*/) { return needed; }
  Variables operator()(const Extend& extend) { return with(variablesIn(extend.value)); }
  Variables operator()(const Share& share) { return with(Variables{share.key}); }
  Variables operator()(const Draw& /*draw*/) { return withWrittenVariables(needed, input()); }

  Variables operator()(const Project& project) {
    Variables sources;
    for (const auto& [to, from] : project.copies) {
      if (needed.contains(to)) sources.insert(from);
    }
    return sources;
  }

  Variables operator()(const Group& group) {
    needed = {group.key.begin(), group.key.end()};
    for (const Group::Aggregate& aggregate : group.aggregates) {
      needed.insert(aggregate.argument);
      if (aggregate.argument.empty() && aggregate.spec.distinct) needed = withWrittenVariables(needed, input());
    }
    return needed;
  }

  template <class WholeRows>
  Variables operator()(const WholeRows& /*operation*/) {
    return input().variables;
  }

  [[nodiscard]] const Node& input() const { return query.nodes[node.inputs[side]]; }

  template <class More>
  Variables with(const More& more) {
    needed.insert(more.begin(), more.end());
    return needed;
  }
};

}  // namespace

Variables withWrittenVariables(Variables needed, const Node& node) {
  std::ranges::remove_copy_if(node.variables, std::inserter(needed, needed.end()), isMadeUp);
  return needed;
}

std::vector<std::optional<Variables>> neededVariables(const Query& query) {
  std::vector<std::optional<Variables>> needed(query.nodes.size());
  needed[query.root] = query.nodes[query.root].variables;
  for (NodeId id = query.root + 1; id-- > 0;) {
    const Node& node = query.nodes[id];
    for (std::size_t side = 0; needed[id] && side < node.inputs.size(); ++side) {
      const NodeId input = node.inputs[side];
      const Variables demand = std::visit(InputDemand{query, node, side, *needed[id]}, node.operation);
      if (!needed[input]) needed[input].emplace();
      needed[input]->merge(common(demand, query.nodes[input].variables));
    }
  }
  return needed;
}

}  // namespace weir
