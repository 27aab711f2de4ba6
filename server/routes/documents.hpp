#pragma once

// The JSON that tells of streams and queries.

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "engine/query/query_types.hpp"
#include "engine/stream/stream_types.hpp"

namespace weir::server {

/// The engine's status, with what only the server knows.
template <typename EngineStatus>
struct Served {
  EngineStatus status;
  std::size_t subscribers = 0;
  std::uint64_t serialisations = 0;               ///< Only a query's metrics have it.
  std::shared_ptr<const std::string> mapping;     ///< A stream's, as JSON; null for none.
  std::optional<std::vector<std::string>> nodes;  ///< In a cluster, where a query's parts run.
};

std::string toJson(const Served<StreamStatus>& stream);
std::string toJson(const std::vector<Served<StreamStatus>>& streams);
std::string toJson(const Served<QueryStatus>& query);
std::string toJson(const std::vector<Served<QueryStatus>>& queries);
std::string toJson(const PlanNode& plan);

/// On a query that has no fault.
struct Verdict {
  ResultKind result;
  bool isContinuous;
  std::vector<ast::Warning> warnings;
  PlanNode plan;
};

std::string toJson(const Verdict& verdict);

}  // namespace weir::server
