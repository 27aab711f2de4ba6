#include "engine/sharing/open_join.hpp"

#include "engine/algebra/syntax.hpp"
#include "engine/plan/demand.hpp"

namespace weir {
namespace {

using namespace algebra;

const Scan* scanAt(const Query& query, NodeId id) {
  return std::get_if<Scan>(&query.nodes[id].operation);
}

const Node* soleWindowJoin(const Query& query) {
  const auto readsWindows = [&](NodeId id) { return scanAt(query, id) && !scanAt(query, id)->source.windows.empty(); };
  const std::vector<std::optional<Variables>> needed = neededVariables(query);
  const Node* found = nullptr;
  for (NodeId id = 0; id < query.nodes.size(); ++id) {
    const Node& node = query.nodes[id];
    if (!needed[id]) continue;
    // A path probes the pattern of its step by itself.
    if (std::holds_alternative<Reach>(node.operation) && &query.nodes[node.inputs[1]] == found) return nullptr;
    if (std::ranges::none_of(node.inputs, readsWindows)) continue;
    if (found || !std::ranges::all_of(node.inputs, [&](NodeId input) { return scanAt(query, input); })) return nullptr;
    found = &node;
  }
  return found;
}

/// Whether the variable is bound, and only ever as a subject or an object.
bool isPlainlyBound(const Variable& variable, const std::vector<Node>& scans) {
  bool isBound = false;
  for (const Node& node : scans) {
    const auto& [source, subject, predicate, object, time, key] = std::get<Scan>(node.operation);
    for (const Variable& other : {predicate.variable, source.graph, source.element.variable, time}) {
      if (other == variable) return false;
    }
    isBound |= subject.variable == variable || object.variable == variable;
  }
  return isBound;
}

/// Makes a parameter of `?variable = <iri>`, which holds for that very term and no other.
bool openFilter(const ast::Expression& filter, OpenJoin& open) {
  if (!isCall(filter, ast::Builtin::Equal) && !isCall(filter, ast::Builtin::SameTerm)) return false;
  const bool variableFirst = isVariable(filter.arguments[0]);
  const ast::Expression& variable = filter.arguments[variableFirst ? 0 : 1];
  const ast::Expression& iri = filter.arguments[variableFirst ? 1 : 0];
  if (!isVariable(variable) || iri.kind != ast::Expression::Kind::Term || iri.term.kind != ast::Term::Kind::Iri) {
    return false;
  }
  const Variable& name = variable.term.value;
  if (!isPlainlyBound(name, open.query.nodes) || std::ranges::count(open.parameters, name) != 0) return false;
  open.parameters.push_back(name);
  open.arguments.push_back(keyOf(iri.term));
  return true;
}

/// Equal constants get one parameter, so that the patterns that they connect stay connected.
void openConstants(OpenJoin& open) {
  const std::size_t first = open.parameters.size();
  for (Node& node : open.query.nodes) {
    Scan& scan = std::get<Scan>(node.operation);
    for (Place* place : {&scan.subject, &scan.object}) {
      if (place->constant.empty() || std::ranges::count(scan.source.elementNames, *place) != 0) continue;
      std::size_t number = first;
      while (number < open.arguments.size() && open.arguments[number] != place->constant) ++number;
      if (number == open.arguments.size()) {
        open.parameters.push_back(".parameter" + std::to_string(number + 1));
        open.arguments.push_back(place->constant);
      }
      *place = {open.parameters[number], {}};
      node.variables.insert(place->variable);
      node.certain.insert(place->variable);
    }
  }
}

}  // namespace

std::optional<OpenJoin> openJoinOf(const Query& query) {
  const auto keepsAll = [](const WindowSpec& spec) { return spec.window.kind == ast::Window::Kind::All; };
  const Node* closed = soleWindowJoin(query);
  if (!closed || query.descriptions || std::ranges::any_of(query.windows, keepsAll)) return std::nullopt;

  OpenJoin open;
  std::vector<Node>& nodes = open.query.nodes;
  for (const NodeId id : closed->inputs) nodes.push_back(query.nodes[id]);
  Join join;
  for (const ast::Expression& filter : std::get<Join>(closed->operation).filters) {
    if (!openFilter(filter, open)) join.filters.push_back(filter);
  }
  openConstants(open);

  const Variables parameters(open.parameters.begin(), open.parameters.end());
  nodes.push_back({Values{open.parameters, {}}, {}, parameters, parameters});
  Node root{std::move(join), {}, {}, {}};
  for (NodeId id = 0; id < nodes.size(); ++id) {
    root.inputs.push_back(id);
    root.variables.insert(nodes[id].variables.begin(), nodes[id].variables.end());
  }
  root.certain = root.variables;
  open.query.root = nodes.size();
  nodes.push_back(std::move(root));
  open.query.windows = query.windows;
  return open;
}

}  // namespace weir
