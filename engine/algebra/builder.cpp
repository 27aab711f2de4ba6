#include "engine/algebra/builder.hpp"

#include "engine/algebra/syntax.hpp"

namespace weir::algebra {
namespace {

// Planning is more than linear in both, and a join recurses over its inputs.
constexpr std::size_t maxJoinInputs = 512;
constexpr std::size_t maxSize = 1'000'000;

void bindPlaces(Node& node, const Source& source, std::initializer_list<const Place*> places) {
  for (const Variable& variable : source.context()) node.variables.insert(variable);
  for (const Place* place : places) {
    if (!place->variable.empty()) node.variables.insert(place->variable);
  }
  node.certain = node.variables;
}

/// A filter on a variable that its own join may leave unbound must not see a binding from outside.
bool mergesIntoWiderJoin(const Node& node) {
  const auto* join = std::get_if<Join>(&node.operation);
  return join && std::ranges::all_of(join->filters, [&](const ast::Expression& filter) {
           return includes(node.certain, variablesIn(filter));
         });
}

}  // namespace

Variable Builder::fresh(std::string_view purpose) {
  return std::string(".").append(purpose) + std::to_string(++freshCount_);
}

NodeId Builder::add(Node node) {
  size_ += 16 + node.variables.size() + node.inputs.size();
  if (const auto* join = std::get_if<Join>(&node.operation)) {
    size_ += 4 * join->filters.size();
    for (NodeId& input : node.inputs) {
      if (std::holds_alternative<Join>(nodes_[input].operation)) input = close(input);
    }
  } else {
    for (NodeId& input : node.inputs) input = close(input);
  }
  if (size_ > maxSize) throw InputError("the query has too many patterns, variables and filters to be planned");
  nodes_.push_back(std::move(node));
  return nodes_.size() - 1;
}

NodeId Builder::addOver(NodeId input, Operation operation) {
  return add({std::move(operation), {input}, nodes_[input].variables, nodes_[input].certain});
}

NodeId Builder::addJoin(std::vector<NodeId> inputs, std::vector<ast::Expression> filters) {
  if (inputs.size() > maxJoinInputs) {
    throw InputError("the query joins more than " + std::to_string(maxJoinInputs) + " patterns in one group");
  }
  Node node{Join{std::move(filters)}, std::move(inputs)};
  for (const NodeId input : node.inputs) {
    node.variables.insert(nodes_[input].variables.begin(), nodes_[input].variables.end());
    node.certain.insert(nodes_[input].certain.begin(), nodes_[input].certain.end());
  }
  return add(std::move(node));
}

NodeId Builder::scan(Scan scan) {
  Node node;
  const Place time{scan.time};
  bindPlaces(node, scan.source, {&scan.subject, &scan.predicate, &scan.object, &time});
  node.operation = std::move(scan);
  return addJoin({add(std::move(node))}, {});
}

NodeId Builder::path(OpenPath path, NodeId steps) {
  Node node{{}, {steps}};
  bindPlaces(node, path.source, {&path.subject, &path.object});
  node.operation = std::move(path);
  return addJoin({add(std::move(node))}, {});
}

NodeId Builder::join(const std::vector<NodeId>& inputs) {
  std::vector<NodeId> parts;
  std::vector<ast::Expression> filters;
  for (const NodeId input : inputs) {
    const Node& node = nodes_[input];
    if (!mergesIntoWiderJoin(node)) {
      parts.push_back(input);
      continue;
    }
    parts.insert(parts.end(), node.inputs.begin(), node.inputs.end());
    std::ranges::copy(std::get<Join>(node.operation).filters, std::back_inserter(filters));
  }
  if (parts.size() == 1 && filters.empty()) {
    const Operation& only = nodes_[parts.front()].operation;
    if (!std::holds_alternative<Scan>(only) && !std::holds_alternative<OpenPath>(only)) return parts.front();
  }
  return addJoin(std::move(parts), std::move(filters));
}

NodeId Builder::filter(NodeId input, const ast::Expression& condition) {
  const auto* join = std::get_if<Join>(&nodes_[input].operation);
  std::vector<ast::Expression> filters = join ? join->filters : std::vector<ast::Expression>();
  filters.push_back(condition);
  return addJoin(join ? nodes_[input].inputs : std::vector{input}, std::move(filters));
}

NodeId Builder::unite(const std::vector<NodeId>& inputs) {
  if (inputs.size() == 1) return inputs.front();
  Node node{Union{}, inputs, {}, nodes_[inputs.front()].certain};
  for (const NodeId input : inputs) {
    node.variables.insert(nodes_[input].variables.begin(), nodes_[input].variables.end());
    node.certain = common(node.certain, nodes_[input].certain);
  }
  return add(std::move(node));
}

NodeId Builder::distinct(NodeId input) {
  const Node& node = nodes_[input];
  const bool isOneScan = std::holds_alternative<Join>(node.operation) && node.inputs.size() == 1 &&
                         std::holds_alternative<Scan>(nodes_[node.inputs.front()].operation);
  return isOneScan || std::holds_alternative<Distinct>(node.operation) ? input : addOver(input, Distinct{});
}

NodeId Builder::extend(NodeId input, const Variable& variable, ast::Expression value) {
  const bool certain =
      isVariable(value) ? nodes_[input].certain.contains(value.term.value) : value.kind == ast::Expression::Kind::Term;
  const NodeId id = addOver(input, Extend{variable, std::move(value)});
  nodes_[id].variables.insert(variable);
  if (certain) nodes_[id].certain.insert(variable);
  return id;
}

NodeId Builder::draw(NodeId input, const Variable& variable) {
  const NodeId id = addOver(input, Draw{variable});
  nodes_[id].variables.insert(variable);
  nodes_[id].certain.insert(variable);
  return id;
}

NodeId Builder::leaf(Operation operation, const Variable& variable) {
  return add({std::move(operation), {}, {variable}, {variable}});
}

NodeId Builder::values(Values values) {
  Node node;
  for (std::size_t column = 0; column < values.variables.size(); ++column) {
    node.variables.insert(values.variables[column]);
    if (std::ranges::none_of(values.rows, [&](const auto& row) { return row[column].empty(); })) {
      node.certain.insert(values.variables[column]);
    }
  }
  node.operation = std::move(values);
  return add(std::move(node));
}

NodeId Builder::project(NodeId input, const Variables& variables) {
  if (includes(variables, nodes_[input].variables)) return input;
  std::vector<Project::Copy> copies;
  for (const Variable& variable : common(variables, nodes_[input].variables)) copies.push_back({variable, variable});
  return rename(input, std::move(copies));
}

NodeId Builder::rename(NodeId input, std::vector<Project::Copy> copies) {
  Node node{{}, {input}};
  for (const auto& [to, from] : copies) {
    node.variables.insert(to);
    if (nodes_[input].certain.contains(from)) node.certain.insert(to);
  }
  node.operation = Project{std::move(copies)};
  return add(std::move(node));
}

NodeId Builder::copy(NodeId input, std::vector<Project::Copy> copies) {
  for (const Variable& variable : nodes_[input].variables) copies.push_back({variable, variable});
  return rename(input, std::move(copies));
}

NodeId Builder::group(NodeId input, Group group, std::optional<NodeId> domain) {
  Node node{{}, {input}, {group.key.begin(), group.key.end()}};
  node.certain = common(node.variables, nodes_[input].certain);
  if (domain) node.inputs.push_back(*domain);
  for (const Group::Aggregate& aggregate : group.aggregates) {
    node.variables.insert(aggregate.variable);
    if (aggregate.spec.function == ast::AggregateFunction::Count) node.certain.insert(aggregate.variable);
  }
  node.operation = std::move(group);
  return add(std::move(node));
}

NodeId Builder::slice(NodeId input, Slice slice) {
  return addOver(input, std::move(slice));
}

NodeId Builder::leftJoin(NodeId left, NodeId right, Keys keys) {
  Node node{{}, {left, right}, nodes_[right].variables, nodes_[left].certain};
  for (const Variable& key : keys.right) node.variables.erase(key);
  node.variables.insert(nodes_[left].variables.begin(), nodes_[left].variables.end());
  node.operation = LeftJoin{std::move(keys)};
  return add(std::move(node));
}

NodeId Builder::semiJoin(NodeId left, NodeId right, SemiJoin semiJoin) {
  Node node{{}, {left, right}, nodes_[left].variables, nodes_[left].certain};
  if (!semiJoin.mark.empty()) {
    node.variables.insert(semiJoin.mark);
    node.certain.insert(semiJoin.mark);
  }
  node.operation = std::move(semiJoin);
  return add(std::move(node));
}

NodeId Builder::service(Service service, std::optional<NodeId> input) {
  Node node{{}, {}, {service.columns.begin(), service.columns.end()}};
  if (input) node.inputs.push_back(*input);
  if (!service.endpoint.empty()) node.certain.insert(*node.variables.insert(service.endpoint).first);
  node.operation = std::move(service);
  return add(std::move(node));
}

NodeId Builder::partAround(NodeId node, const Variable& variable) {
  const auto* whole = std::get_if<Join>(&nodes_[node].operation);
  if (!whole) return node;
  std::vector<NodeId> others = nodes_[node].inputs;
  std::vector<NodeId> connected;
  Variables reached{variable};
  const auto connect = [&](NodeId input) {
    if (common(reached, nodes_[input].variables).empty()) return false;
    reached.insert(nodes_[input].variables.begin(), nodes_[input].variables.end());
    connected.push_back(input);
    return true;
  };
  while (std::erase_if(others, connect) != 0) {
  }
  std::vector<ast::Expression> filters = whole->filters;
  std::erase_if(filters, [&](const ast::Expression& filter) { return !includes(reached, variablesIn(filter)); });
  return addJoin(std::move(connected), std::move(filters));
}

Seed Builder::seed(NodeId input, const Variables& variables) {
  Keys keys;
  std::vector<Project::Copy> copies;
  for (const Variable& variable : common(variables, nodes_[input].variables)) {
    keys.left.push_back(variable);
    keys.right.push_back(nodes_[input].certain.contains(variable) ? variable : fresh("key"));
    copies.push_back({variable, variable});
    if (keys.right.back() != variable) copies.push_back({keys.right.back(), variable});
  }
  const NodeId renamed = rename(input, std::move(copies));
  nodes_[renamed].certain.insert(keys.right.begin(), keys.right.end());
  return {addOver(renamed, Distinct{.isSeed = true}), std::move(keys)};
}

NodeId Builder::withoutSeed(NodeId node, const Seed& seed) {
  const auto* join = std::get_if<Join>(&nodes_[node].operation);
  if (!join) return node;
  std::vector<NodeId> others = nodes_[node].inputs;
  std::erase(others, seed.node);
  for (const NodeId other : others) {
    const auto* scan = std::get_if<Scan>(&nodes_[other].operation);
    if (!scan || scan->source.readsStore()) return node;
  }
  const NodeId unseeded = addJoin(others, join->filters);
  return includes(nodes_[unseeded].certain, nodes_[seed.node].variables) ? unseeded : node;
}

}  // namespace weir::algebra
