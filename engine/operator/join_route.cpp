#include "engine/operator/join_route.hpp"

#include <cmath>
#include <map>

namespace weir {
namespace {

enum class Binding { Absent, Maybe, Certain };

void bindAll(const JoinGraph::Input& input, std::vector<Binding>& state) {
  for (Column column = 0; column < input.bindings.size(); ++column) {
    Binding& binding = state[input.bindings[column]];
    binding = std::max(binding, input.relation->schema().certain[column] ? Binding::Certain : Binding::Maybe);
  }
}

Columns boundColumns(const JoinGraph::Input& input, const std::vector<Binding>& state) {
  Columns columns;
  for (Column column = 0; column < input.bindings.size(); ++column) {
    if (state[input.bindings[column]] != Binding::Absent) columns.push_back(column);
  }
  return columns;
}

/// Of two inputs with the same fanout, the smaller more often has no match at all.
double costOf(const Relation& relation, const Columns& columns) {
  const double fanout = columns.size() == relation.schema().width() ? 0.5 : relation.fanout(columns);
  return fanout * (1 + std::log2(1 + relation.size()) / 16);
}

JoinStep stepFor(const JoinGraph::Input& input, const std::vector<Binding>& state) {
  JoinStep step;
  step.relation = input.relation;
  step.matches = Delta(input.bindings.size());
  for (Column column = 0; column < input.bindings.size(); ++column) {
    const Column binding = input.bindings[column];
    const bool certain = input.relation->schema().certain[column];
    if (state[binding] == Binding::Absent) {
      step.fresh.push_back({column, binding});
    } else if (state[binding] == Binding::Certain && certain) {
      step.keyColumns.push_back(column);
      step.keyBindings.push_back(binding);
    } else {
      step.loose.push_back({{column, binding}, certain, Term(), nullptr});
    }
  }
  step.key.resize(step.keyColumns.size() + 1);
  return step;
}

}  // namespace

std::vector<std::size_t> chooseOrder(const JoinGraph& graph, std::size_t start) {
  std::vector<Binding> state(graph.bindingCount);
  std::vector<std::size_t> order{start};
  std::vector<std::size_t> remaining = firstColumns(graph.inputs.size());
  std::map<std::pair<std::size_t, Columns>, double> costs;
  const auto cost = [&](std::size_t input) {
    const auto [entry, isNew] = costs.try_emplace({input, boundColumns(graph.inputs[input], state)});
    if (isNew) entry->second = costOf(*graph.inputs[input].relation, entry->first.second);
    return entry->second;
  };
  while (std::erase(remaining, order.back()), !remaining.empty()) {
    bindAll(graph.inputs[order.back()], state);
    std::vector<std::size_t> candidates = remaining;
    std::erase_if(candidates, [&](std::size_t input) {
      return graph.inputs[input].relation->size() > 1 && boundColumns(graph.inputs[input], state).empty();
    });
    if (candidates.empty()) candidates = remaining;
    order.push_back(candidates.size() == 1 ? candidates.front() : std::ranges::min(candidates, {}, cost));
  }
  return order;
}

std::vector<JoinStep> stepsFor(const JoinGraph& graph, const std::vector<std::size_t>& order) {
  std::vector<Binding> state(graph.bindingCount);
  std::vector<std::size_t> finalAt(graph.bindingCount);
  std::vector<JoinStep> steps;
  for (const std::size_t index : order) {
    const JoinGraph::Input& input = graph.inputs[index];
    for (const Column binding : input.bindings) {
      if (state[binding] != Binding::Certain) finalAt[binding] = steps.size();
    }
    steps.push_back(stepFor(input, state));
    bindAll(input, state);
  }
  for (const JoinGraph::Filter& filter : graph.filters) {
    std::size_t at = 0;
    for (const Column binding : filter.bindings) at = std::max(at, finalAt[binding]);
    steps[at].filters.push_back(filter.condition.get());
  }
  return steps;
}

}  // namespace weir
