#pragma once

#include "engine/plan/pipeline.hpp"
#include "engine/query/result_set.hpp"
#include "engine/query/triple_template.hpp"

namespace weir {

/// A planned query, from its windows to its reports. Its owner fills and moves the windows, and says when to evaluate.
class Execution {
public:
  /// `number` sets the blank nodes that it makes apart from those of other executions.
  Execution(const ast::Query& query, const algebra::Query& algebra, ast::StreamOperator streamOperator,
            const Resources& resources, std::uint64_t number);

  Pipeline& pipeline() { return pipeline_; }
  std::deque<Window>& windows() { return pipeline_.windows(); }

  /// Does the work that the windows' changes, and the store's if given, have brought so far. Returns whether the
  /// store's concern the query.
  bool propagate(const StoreChange* storeChange = nullptr);

  /// Brings the result up to date as an evaluation at that instant would, and reports nothing.
  void rehearse(Instant instant) { run({.evaluation = instant, .isRehearsal = true}); }

  /// Whether its reports depend on the rows of the previous result.
  [[nodiscard]] bool reportsDifferences() const {
    return form_ != ast::QueryForm::Ask && streamOperator_ != ast::StreamOperator::Rstream;
  }

  /// Whether an evaluation may report even if nothing has changed.
  [[nodiscard]] bool reportsAll() const { return streamOperator_ == ast::StreamOperator::Rstream; }

  /// Does up to so many steps of the coming evaluation in Tequila or XaLib, or finds the endpoints that it needs.
  /// Returns whether it can be made now.
  bool prepare(Instant instant, std::size_t steps) {
    if (pipeline_.search()) return prepareSearch(instant, steps);
    return !pipeline_.hasVariableService() || prepareServices(instant);
  }

  /// Returns whether there is something to send. If so, `report()` has its rows or its answer.
  bool evaluate(Instant instant);

  Report& report() { return report_; }
  ResultSet& result() { return result_; }
  DrawBook& draws() { return pipeline_.draws(); }

  /// Numbers the blank nodes that CONSTRUCT makes.
  std::uint64_t& solutionsConstructed() { return solutionsConstructed_; }

  void mark() const;
  [[nodiscard]] std::size_t stateBytes() const;

private:
  bool run(Tick tick);
  bool prepareSearch(Instant instant, std::size_t steps);
  bool prepareServices(Instant instant);
  bool reportPartially();
  void chargeForCopies();
  bool answer();
  void tabulate(const Delta& solutions);
  void construct(const Delta& solutions);
  void describeResources(const Delta& solutions);
  void addTriple(Row triple);

  Part part_;
  ast::QueryForm form_;  ///< A part only selects rows, whatever its query makes of them.
  ast::StreamOperator streamOperator_;
  Watchdog& watchdog_;
  Pipeline pipeline_;
  ResultSet result_;
  TripleTemplate template_;
  std::vector<Term> described_;
  std::unique_ptr<Relation::Probe> bySubject_;
  std::size_t width_;
  std::string blankPrefix_;
  std::uint64_t solutionsConstructed_ = 0;
  bool writesEachCopy_;
  std::size_t bytesOfCopies_ = 0;
  bool hasRun_ = false;
  RowTable graph_{3};
  Report report_;
};

}  // namespace weir
