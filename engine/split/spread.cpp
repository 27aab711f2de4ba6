#include "engine/split/spread.hpp"

#include <algorithm>

namespace weir {
namespace {

using algebra::NodeId;
using algebra::Variable;

template <class... Operations>
bool isAnyOf(const algebra::Node& node) {
  return (std::holds_alternative<Operations>(node.operation) || ...);
}

/// The inputs such that, if they are cut into any parts, the node's results for those add up to its whole result.
std::vector<NodeId> linearInputsOf(const algebra::Query& query, const WindowReaders& readsWindows, NodeId id) {
  const algebra::Node& node = query.nodes[id];
  if (!readsWindows(id)) return {};
  if (isAnyOf<algebra::Union, algebra::Project, algebra::Extend, algebra::Draw>(node)) return node.inputs;
  std::vector<NodeId> readers;
  std::ranges::copy_if(node.inputs, std::back_inserter(readers), std::cref(readsWindows));
  if (readers.size() != 1) return {};
  // A pattern has no operator of its own, so it is shared with its join.
  if (isAnyOf<algebra::Join>(node) && !isAnyOf<algebra::Scan>(query.nodes[readers.front()])) return readers;
  if (isAnyOf<algebra::LeftJoin, algebra::SemiJoin>(node) && readers.front() == node.inputs.front()) return readers;
  return {};
}

std::set<NodeId> lowestToShare(const algebra::Query& query, const WindowReaders& readsWindows, NodeId top) {
  std::set<NodeId> lowest;
  for (std::set<NodeId> left{top}; !left.empty();) {
    const NodeId id = left.extract(std::prev(left.end())).value();
    const std::vector<NodeId> inputs = linearInputsOf(query, readsWindows, id);
    if (inputs.empty()) lowest.insert(id);
    left.insert(inputs.begin(), inputs.end());
  }
  return lowest;
}

/// The variables that most patterns have come first, and of those the ones that are likely to have many values.
/// A saved part goes on with the key that it had, so this order must not change.
std::vector<Variable> candidatesFor(const std::vector<const algebra::Scan*>& scans) {
  std::vector<Variable> candidates;
  std::map<Variable, std::array<int, 4>> merits;
  for (const algebra::Scan* scan : scans) {
    if (!scan->time.empty()) continue;
    const std::array places{&scan->subject, &scan->source.element, &scan->object, &scan->predicate};
    algebra::Variables seen;
    for (std::size_t rank = 0; rank < places.size(); ++rank) {
      const Variable& variable = places[rank]->variable;
      if (variable.empty() || !seen.insert(variable).second) continue;
      std::array<int, 4>& merit = merits[variable];
      if (merit[0]++ == 0) candidates.push_back(variable);
      if (rank + 1 < merit.size()) ++merit[rank + 1];
    }
  }
  std::ranges::stable_sort(candidates, std::greater(), [&](const Variable& each) { return merits.at(each); });
  return candidates;
}

}  // namespace

std::variant<Spread, std::string> spreadOf(const algebra::Query& query, NodeId top) {
  const WindowReaders readsWindows(query);
  const std::set<NodeId> shared = lowestToShare(query, readsWindows, top);
  std::vector<Variable> candidates = candidatesFor(readsWindows.scansUnder(top));
  if (candidates.empty()) return "its patterns over windows have no variable to spread by";

  // The key may have got another name on its way up, as in GROUP BY (?a AS ?b).
  const algebra::Variables ofPatterns(candidates.begin(), candidates.end());
  const NodeId first = *std::ranges::find_if(shared, std::cref(readsWindows));
  std::ranges::set_difference(query.nodes[first].variables, ofPatterns, std::back_inserter(candidates));

  std::optional<std::string> firstObjection;
  for (const Variable& key : candidates) {
    KeyCheck check(query, readsWindows, key);
    std::optional<std::string> objection;
    for (auto id = shared.begin(); id != shared.end() && !objection; ++id) objection = check.objectionTo(*id);
    if (!objection) return Spread{key, shared, check.keysOfScans()};
    if (!firstObjection) firstObjection = std::move(objection);
  }
  return firstObjection.value_or("");
}

algebra::Query withSpread(algebra::Query query, const Spread& spread) {
  for (const auto& [id, key] : spread.keysOfScans) std::get<algebra::Scan>(query.nodes[id].operation).key = key;
  std::vector<algebra::Node> nodes;
  std::vector<NodeId> newIds;
  for (algebra::Node& node : query.nodes) {
    for (NodeId& input : node.inputs) input = newIds[input];
    nodes.push_back(std::move(node));
    if (spread.shared.contains(newIds.size())) {
      const algebra::Share share{spread.key, writtenForm(spread.key)};
      nodes.push_back({share, {nodes.size() - 1}, nodes.back().variables, nodes.back().certain});
    }
    newIds.push_back(nodes.size() - 1);
  }
  query.nodes = std::move(nodes);
  query.root = newIds[query.root];
  return query;
}

}  // namespace weir
