#pragma once

#include <functional>

#include "engine/query/execution.hpp"
#include "engine/query/stream_merge.hpp"
#include "engine/window/schedule.hpp"

namespace weir {

/// The operator as written, or else its dialect's default.
ast::StreamOperator streamOperatorOf(const ast::Query& query);

/// Takes a query's elements into its windows, and evaluates it at the instants that they ask for.
class ContinuousQuery {
public:
  /// Gets each report, with the order of the element that asked for it, if one did.
  using Sink = std::function<void(const Report&, std::optional<std::uint64_t>)>;

  struct Counts {
    std::uint64_t elements = 0;
    std::uint64_t late = 0;
    std::uint64_t evaluations = 0;
    std::uint64_t reports = 0;
    std::uint64_t rows = 0;
  };

  ContinuousQuery(const ast::Query& query, const algebra::Query& algebra, std::shared_ptr<const ReportHead> head,
                  const Resources& resources, std::uint64_t number, bool tiesByStream);

  void read(const Stream& stream, bool fromEarliest) { merge_.add(stream, fromEarliest, execution_.windows()); }

  /// Goes as far as its streams allow, and at most through `horizon`.
  void advance(Instant horizon, const Sink& sink);

  void setPaused(bool paused) { isPaused_ = paused; }
  [[nodiscard]] bool isPaused() const { return isPaused_; }

  /// The instant through which all its evaluations are made.
  [[nodiscard]] Instant progress() const { return done_; }

  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }
  StreamMerge& merge() { return merge_; }
  Execution& execution() { return execution_; }

private:
  void take(const StreamMerge::Cursor& cursor, const Sink& sink);
  void evaluateThrough(Instant limit, const Sink& sink);
  void evaluate(Instant instant, std::optional<std::uint64_t> order, const Sink& sink);
  void workAhead();

  Watchdog& watchdog_;
  Execution execution_;
  Schedule schedule_;
  StreamMerge merge_;
  std::string graphNamePrefix_;
  Instant done_ = dawn;
  std::size_t takenSinceRun_ = 0;
  bool isPaused_ = false;
  Counts counts_;
};

}  // namespace weir
