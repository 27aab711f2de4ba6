#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace weir::server {

/// The cluster as one node sees it.
struct ClusterView {
  struct Node {
    std::string name;
    bool isSelf = false;
    bool isCoordinator = false;
    std::vector<std::string> queries;  ///< One for each part.
  };

  std::string name;
  std::string self;
  bool isReady = false;
  std::uint64_t position = 0;  ///< In the log.
  std::uint64_t checkpoint = 0;
  std::vector<Node> nodes;
  std::map<std::string, std::vector<std::string>> nodesOfQueries;  ///< One for each part.
};

}  // namespace weir::server
