#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/report/report.hpp"
#include "grammar/ast.hpp"

namespace weir {

/// Whether the query has a window anywhere.
bool hasWindows(const ast::Query& query);

ResultKind resultKindOf(const ast::Query& query);

struct QueryRequest {
  std::string name;  ///< If empty, the REGISTER clause's, or else a made-up one.
  std::string text;
  ast::Query query;
  bool replace = false;
  bool fromEarliest = false;
  std::string base;            ///< What the text was parsed with.
  std::size_t partitions = 1;  ///< Only a cluster has a use for more, but any engine refuses what cannot be split.
};

enum class QueryState { Running, Paused, Failed };

struct QueryStatus {
  std::uint64_t number = 0;  ///< No other query has had it.
  std::string name;
  std::string text;
  QueryState state = QueryState::Running;
  std::string error;
  std::shared_ptr<const ReportHead> head;
  ast::StreamOperator streamOperator = ast::StreamOperator::Rstream;
  std::vector<std::string> streams;
  std::string publishes;  ///< The stream that its reports make, if any.
  std::string waitingOn;  ///< The stream that holds it back, if any.
  std::optional<Instant> progress;
  std::vector<ast::Warning> warnings;
  std::uint64_t elements = 0;
  std::uint64_t late = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t reports = 0;
  std::uint64_t rows = 0;
  std::uint64_t memoryBytes = 0;
  Duration evaluationTime{};  ///< In all, since this process started.
  ast::Language language = ast::Language::Sparql;
  std::size_t partitions = 1;
};

struct PlanNode {
  std::string name;
  std::string detail;
  std::vector<std::string> variables;
  std::int64_t rows = 0;      ///< In its result now.
  std::uint64_t changes = 0;  ///< Insertions and retractions that it has put out.
  std::vector<PlanNode> inputs;
};

/// The plan as an indented tree.
std::string formatPlan(const PlanNode& plan);

}  // namespace weir
