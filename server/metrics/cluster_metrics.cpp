#include "server/metrics/cluster_metrics.hpp"

namespace weir::server {

void writeClusterMetrics(Exposition& out, const ClusterView& cluster) {
  out.declare("weir_cluster_ready", "1 if this node is a member, and in touch with JetStream.");
  out.sample({{"cluster", cluster.name}, {"node", cluster.self}}, cluster.isReady ? 1 : 0);
  out.single("weir_cluster_nodes", "Members of the cluster.", static_cast<double>(cluster.nodes.size()));
  out.single("weir_cluster_log_position", "The last message of the log that this node has read.",
             static_cast<double>(cluster.position));
  out.single("weir_cluster_checkpoint_position", "The last message of the log that a checkpoint stands for.",
             static_cast<double>(cluster.checkpoint));

  // Two nodes may have been given one name, and a series must not come twice.
  std::map<std::string_view, std::size_t> shares;
  for (const ClusterView::Node& node : cluster.nodes) shares[node.name] += node.queries.size();
  out.declare("weir_cluster_node_queries", "Queries, and parts of queries, that a node runs.");
  for (const auto& [node, count] : shares) out.sample({{"node", node}}, static_cast<double>(count));

  out.declare("weir_query_node", "Always 1, with the node that runs a query's part as a label.");
  for (const auto& [query, nodes] : cluster.nodesOfQueries) {
    for (std::size_t part = 0; part < nodes.size(); ++part) {
      out.sample({{"query", query}, {"part", std::to_string(part + 1)}, {"node", nodes[part]}}, 1);
    }
  }
}

}  // namespace weir::server
