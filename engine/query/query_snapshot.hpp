#pragma once

#include "engine/query/stream_merge.hpp"
#include "engine/window/schedule.hpp"

namespace weir {

struct QueryCounts {
  std::uint64_t elements = 0;
  std::uint64_t late = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t reports = 0;
  std::uint64_t rows = 0;
};

/// With the streams' elements, the static data, the carry and the draws, this is all of a query's state. It names
/// nothing of the plan, so a later release can rebuild the query in its own way.
struct QuerySnapshot {
  struct Place {
    std::string stream;
    StreamMerge::Marks marks;
    std::uint64_t position = 0;
  };

  bool isPaused = false;
  Instant done = dawn;
  QueryCounts counts;
  std::optional<Instant> lastEvaluation;
  Schedule::Move evaluatedAt;
  Schedule::Move settledAt;
  bool lastAnswer = false;
  std::uint64_t solutionsConstructed = 0;
  std::vector<Place> places;
};

}  // namespace weir
