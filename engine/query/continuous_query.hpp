#pragma once

#include <functional>

#include "engine/query/budget.hpp"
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

  struct Place {
    std::string stream;
    StreamMerge::Marks marks;
    std::uint64_t position = 0;
  };

  /// With the streams' elements, the static data, the carry and the draws, this is all of a query's state. It names
  /// nothing of the plan, so a later release can rebuild the query in its own way.
  struct Snapshot {
    bool isPaused = false;
    Instant done = dawn;
    Counts counts;
    std::optional<Instant> lastEvaluation;
    Schedule::Move evaluatedAt;
    Schedule::Move settledAt;
    bool lastAnswer = false;
    std::uint64_t solutionsConstructed = 0;
    std::vector<Place> places;
  };

  ContinuousQuery(const ast::Query& query, const algebra::Query& algebra, std::shared_ptr<const ReportHead> head,
                  const Resources& resources, std::uint64_t number, bool tiesByStream);

  void read(const Stream& stream, bool fromEarliest) { merge_.add(stream, fromEarliest, execution_.windows()); }

  /// Goes as far as its streams allow, and at most through `horizon`. Returns false if it has stopped short, so
  /// that unused terms can be freed.
  bool advance(Instant horizon, const Sink& sink);

  void noteStoreChange(const StoreChange& change);

  [[nodiscard]] Snapshot snapshot();

  /// Whether a change to static data has come since the last evaluation, so that the previous result can no longer be
  /// worked out. How the result differs from it must then be saved.
  [[nodiscard]] bool hasCarry() const { return hasCarry_; }
  bool takeCarryChanged() { return std::exchange(carryChanged_, false); }

  /// Rebuilds the windows, once all streams are read and the draws are set aside. `pause` may free unused terms.
  void restore(const Snapshot& saved, const std::optional<Carry>& carry, const std::function<void()>& pause);

  void setPaused(bool paused) { isPaused_ = paused; }
  [[nodiscard]] bool isPaused() const { return isPaused_; }

  /// The instant through which all its evaluations are made.
  [[nodiscard]] Instant progress() const { return done_; }

  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }
  StreamMerge& merge() { return merge_; }
  Execution& execution() { return execution_; }
  [[nodiscard]] Duration timeSpent() const { return budget_.timeSpent(); }

  /// The memory of the elements that their streams keep only because this query has yet to take them.
  [[nodiscard]] std::size_t backlogBytes() const;

private:
  void take(StreamMerge::Cursor& cursor, const Sink& sink);
  bool fillWindows(StreamMerge::Cursor& cursor);
  void evaluateThrough(Instant limit, const Sink& sink);
  void evaluate(Instant instant, std::optional<std::uint64_t> order, const Sink& sink);
  void workAhead();
  void markEvaluated();
  void rehearse();
  void replayTo(StreamMerge::Cursor& cursor, std::uint64_t position, Schedule::Move move,
                const std::function<void()>& pause);

  /// Few enough that their changes stay in the processor's cache.
  static constexpr std::size_t elementsPerRun = 1024;

  Resources resources_;
  Execution execution_;
  Budget budget_;
  Schedule schedule_;
  StreamMerge merge_;
  std::string graphNamePrefix_;
  Instant done_ = dawn;
  std::size_t takenSinceRun_ = 0;
  bool isPaused_ = false;
  Counts counts_;
  std::optional<Instant> lastEvaluation_;
  Schedule::Move evaluatedAt_;
  Schedule::Move settledAt_;
  bool hasCarry_ = false;
  bool carryChanged_ = false;
};

}  // namespace weir
