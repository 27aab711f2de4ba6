#pragma once

#include <functional>

#include "engine/query/cohort.hpp"

namespace weir {

/// The operator as written, or else its dialect's default.
ast::StreamOperator streamOperatorOf(const ast::Query& query);

/// With a report's number after it, this names the report's graph. It is empty if the reports are not graphs.
std::string graphNamePrefixOf(const ReportHead& head);

/// A running query: its reports' names and numbers, and its place in the cohort that does its work.
class ContinuousQuery {
public:
  /// Gets each report, with the order of the element that asked for it, if one did.
  using Sink = std::function<void(const Report&, std::optional<std::uint64_t>)>;

  /// As one part of several it sends partial reports, for a Merger, and throws InputError if it cannot be split.
  ContinuousQuery(const ast::Query& query, const algebra::Query& algebra, std::shared_ptr<const ReportHead> head,
                  const Resources& resources, std::uint64_t number, bool tiesByStream, Sink sink, Part part = {});
  ~ContinuousQuery();
  ContinuousQuery(const ContinuousQuery&) = delete;
  ContinuousQuery& operator=(const ContinuousQuery&) = delete;

  [[nodiscard]] Cohort& cohort() const { return *cohort_; }
  [[nodiscard]] Execution& execution() const { return variant_->execution; }

  /// Null unless its work has failed.
  [[nodiscard]] const std::exception_ptr& failure() const {
    return variant_->failure ? variant_->failure : cohort_->failure();
  }

  [[nodiscard]] QuerySnapshot snapshot() const;
  void restore(const QuerySnapshot& saved, const std::optional<Carry>& carry, const std::function<void()>& pause);

  [[nodiscard]] bool hasCarry() const { return cohort_->hasCarry() && execution().reportsDifferences(); }
  [[nodiscard]] const Carry& carry() const { return variant_->carry; }
  bool takeCarryChanged();

  void setPaused(bool paused) { isPaused_ = paused; }
  [[nodiscard]] bool isPaused() const { return isPaused_; }

  // Work and memory that it shares with others count in full.
  [[nodiscard]] QueryCounts counts() const;
  [[nodiscard]] Duration timeSpent() const { return tally().timeSpent; }
  [[nodiscard]] std::size_t memoryBytes() const;

  /// Of the queries that share a part, the first marks its terms.
  void mark() const;
  [[nodiscard]] PlanNode describe() const;

  // These are for its cohort.
  void send(Report& report, std::optional<std::uint64_t> order);
  void moveTo(std::shared_ptr<Cohort> cohort, Variant& variant);

private:
  [[nodiscard]] Cohort::Tally tally() const;

  std::shared_ptr<const ReportHead> head_;
  std::string graphNamePrefix_;
  Sink sink_;
  std::shared_ptr<Cohort> cohort_;
  Variant* variant_;
  Cohort::Tally before_;  ///< Its own, as it joined the cohort.
  Cohort::Tally joined_;  ///< The cohort's then.
  std::uint64_t reports_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t carryChangesTaken_ = 0;
  bool isPaused_ = false;
  bool isPart_;
  bool sendsWhilePaused_;
};

}  // namespace weir
