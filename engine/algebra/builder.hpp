#pragma once

#include <deque>
#include <map>

#include "engine/algebra/algebra.hpp"

namespace weir::algebra {

/// The distinct values that some variables have in a node, from which the other side of a keyed join is computed.
struct Seed {
  NodeId node;

  /// A variable that may be unbound has a copy on the right, since the other side may go on to bind it.
  Keys keys;
};

/// Makes nodes, works out their variables, and merges joins into wider ones.
class Builder {
public:
  /// Stays valid as nodes are added.
  const Node& operator[](NodeId id) const { return nodes_[id]; }

  /// A new made-up variable.
  Variable fresh(std::string_view purpose);

  NodeId unit() { return join({}); }
  NodeId scan(Scan scan);
  NodeId path(OpenPath path, NodeId steps);
  NodeId join(const std::vector<NodeId>& inputs);
  NodeId filter(NodeId input, const ast::Expression& condition);
  NodeId unite(const std::vector<NodeId>& inputs);
  NodeId distinct(NodeId input);
  NodeId extend(NodeId input, const Variable& variable, ast::Expression value);
  NodeId draw(NodeId input, const Variable& variable);
  NodeId leaf(Operation operation, const Variable& variable);
  NodeId values(Values values);
  NodeId project(NodeId input, const Variables& variables);
  NodeId rename(NodeId input, std::vector<Project::Copy> copies);
  NodeId group(NodeId input, Group group, std::optional<NodeId> domain);
  NodeId slice(NodeId input, Slice slice);
  NodeId leftJoin(NodeId left, NodeId right, Keys keys);
  NodeId semiJoin(NodeId left, NodeId right, SemiJoin semiJoin);

  NodeId service(Service service, std::optional<NodeId> input);

  /// The part of a join that is connected to the variable, which it has. Its solutions include those of the whole.
  NodeId partAround(NodeId node, const Variable& variable);

  /// Keeps all variables, and adds copies of some.
  NodeId copy(NodeId input, std::vector<Project::Copy> copies);

  Seed seed(NodeId input, const Variables& variables);

  /// The node without its join with the seed, if it has the same matches for each key and reads no static data
  /// that the seed would spare it.
  NodeId withoutSeed(NodeId node, const Seed& seed);

  /// Settles where the paths in a join start.
  NodeId close(NodeId node);

  std::vector<Node> takeNodes() { return {std::move_iterator(nodes_.begin()), std::move_iterator(nodes_.end())}; }

private:
  NodeId add(Node node);
  NodeId addJoin(std::vector<NodeId> inputs, std::vector<ast::Expression> filters);
  NodeId addOver(NodeId input, Operation operation);

  NodeId closePath(NodeId path, NodeId known);
  NodeId startsOf(const OpenPath& path, NodeId steps, NodeId known);
  NodeId nodesOfGraph(const Source& source, const Variable& node, NodeId among);
  [[nodiscard]] bool scans(NodeId join, const Source& source, const Variable& node) const;

  std::deque<Node> nodes_;
  std::map<NodeId, NodeId> closed_;
  std::size_t freshCount_ = 0;
  std::size_t size_ = 0;
};

}  // namespace weir::algebra
