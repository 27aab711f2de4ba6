#pragma once

#include "engine/query/query_snapshot.hpp"
#include "engine/sharing/shared_join.hpp"

namespace weir {

/// Numbers the engine's passes over its queries, so that a cohort does its work once in each.
enum class Round : std::uint64_t {};

/// Queries that have the same windows, with the same content. It takes their elements, and evaluates them at the
/// instants that the windows ask for. Each query starts as a cohort of its own.
class Cohort : public std::enable_shared_from_this<Cohort> {
public:
  /// What it has done for all its queries alike.
  struct Tally {
    std::uint64_t elements = 0;
    std::uint64_t late = 0;
    std::uint64_t evaluations = 0;
    std::uint64_t carryChanges = 0;
    Duration timeSpent{};
  };

  Cohort(std::unique_ptr<Variant> variant, std::optional<Duration> computedEvery, const Resources& resources,
         bool tiesByStream);

  void read(const Stream& stream, bool fromEarliest) { merge_.add(stream, fromEarliest, windows()); }

  /// Goes as far as its streams allow, and at most through `horizon`. Returns false if it has stopped short, so
  /// that unused terms can be freed. Like `noteStoreChange`, it notes a failure and does not throw.
  bool advance(Instant horizon, Round round);

  /// The instant of an evaluation that has been put aside, after its turn or until an endpoint answers. Until it is
  /// finished, the cohort does not advance. The store may change only while it waits for an endpoint.
  [[nodiscard]] std::optional<Instant> unfinished() const {
    return unfinished_ && !failure_ ? std::optional(unfinished_->instant) : std::nullopt;
  }

  [[nodiscard]] bool awaitsEndpoint() const {
    return unfinished() && firstVariant().execution.pipeline().isMissingAnswers();
  }

  /// Gives that evaluation up to so many more steps.
  void resume(std::size_t steps);

  void noteStoreChange(const StoreChange& change, Round round);

  /// What ends all its queries. A variant can also fail alone.
  [[nodiscard]] const std::exception_ptr& failure() const { return failure_; }

  /// Fills in the part that its queries have in common.
  void save(QuerySnapshot& saved) const;

  /// For a cohort of one, once all streams are read and the draws are set aside. `pause` may free unused terms.
  void restore(const QuerySnapshot& saved, const std::optional<Carry>& carry, const std::function<void()>& pause);

  /// Whether a change to static data has come since the last evaluation, so that the previous result can no longer be
  /// worked out. How the result differs from it must then be saved.
  [[nodiscard]] bool hasCarry() const { return hasCarry_; }

  /// Takes over the queries of a cohort of its kin, if the two are in step, and returns whether it has.
  bool absorb(Cohort& guest);

  /// Once no query is left to it.
  void remove(Variant& variant);

  /// The instant through which all its evaluations are made.
  [[nodiscard]] Instant progress() const { return done_; }

  [[nodiscard]] Tally tally() const;
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }
  StreamMerge& merge() { return merge_; }
  [[nodiscard]] Variant& firstVariant() const { return *variants_.front(); }

  /// Null while it has had only one variant, which then has the windows.
  [[nodiscard]] const SharedJoin* sharedJoin() const { return shared_.get(); }

  /// The memory of the elements that their streams keep only because it has yet to take them.
  [[nodiscard]] std::size_t backlogBytes() const;

private:
  struct Evaluation {
    Instant instant;

    // Of the element that asks for it, if one does.
    std::optional<std::uint64_t> order;
    const Stream* stream = nullptr;
    std::size_t triples = 0;
  };

  std::deque<Window>& windows() { return shared_ ? shared_->windows() : firstVariant().execution.windows(); }
  [[nodiscard]] Budget& budget() const { return shared_ ? shared_->budget() : firstVariant().budget; }

  // cohort.cpp
  bool takeAll(Instant horizon);
  void take(StreamMerge::Cursor& cursor);
  bool fillWindows(StreamMerge::Cursor& cursor);
  void evaluateThrough(Instant limit);
  void attempt(const Evaluation& evaluation, std::size_t steps);
  void evaluate(Instant instant, std::optional<std::uint64_t> order);
  void workAhead();
  void propagate();
  void showStoreChange(const StoreChange& change);

  /// With a shared join, each variant works on its own budget, and fails alone.
  template <class Work>
  void workFor(Variant& variant, const Work& work) {
    if (!shared_) return work();
    if (variant.failure) return;
    try {
      const Budget::Shift shift(variant.budget);
      work();
      variant.budget.checkMemory();
    } catch (const std::exception&) {
      variant.failure = std::current_exception();
    }
    budget().beginPass();
  }

  // cohort_saving.cpp
  void markEvaluated();
  void rehearse();
  void resumeWaiting(StreamMerge::Cursor& cursor);
  void replayTo(StreamMerge::Cursor& cursor, std::uint64_t position, Schedule::Move move,
                const std::function<void()>& pause);

  // cohort_sharing.cpp
  bool isInStepWith(Cohort& other);
  bool takeVariantsOf(Cohort& guest);
  void shareJoin();

  /// Few enough that their changes stay in the processor's cache.
  static constexpr std::size_t elementsPerRun = 1024;

  Resources resources_;
  std::vector<std::unique_ptr<Variant>> variants_;
  std::unique_ptr<SharedJoin> shared_;
  Schedule schedule_;
  StreamMerge merge_;
  std::exception_ptr failure_;
  std::optional<Evaluation> unfinished_;
  Round finished_{};
  Instant done_ = dawn;
  std::size_t takenSinceRun_ = 0;
  Tally tally_;
  std::optional<Instant> lastEvaluation_;
  Schedule::Move evaluatedAt_;
  Schedule::Move settledAt_;
  bool hasCarry_ = false;
  bool staticDataChanged_ = false;  ///< Since the last evaluation, and so that it matters.
};

}  // namespace weir
