#pragma once

#include "engine/query/execution.hpp"
#include "engine/split/split.hpp"

namespace weir {

/// The end of a split query, from the sum of its parts' rows to a report. It is an execution like any other, whose
/// first operator is fed by hand, so it sorts, slices and constructs just as the unsplit query does.
class Tail {
public:
  Tail(const ast::Query& query, const algebra::Query& algebra, const Split& split, std::uint64_t queryNumber);

  /// Throws DamagedError unless the rows can be those of a partial report.
  void check(const TermTable& rows) const;

  /// Takes all that the parts have sent for one evaluation. Returns whether `report()` has something to send.
  bool evaluate(std::span<const Report> partials);

  Report& report() { return execution_.report(); }
  std::uint64_t& solutionsConstructed() { return execution_.solutionsConstructed(); }

  /// A partial report that brings a new Tail to where this one is. It has no rows unless the Split keeps them.
  [[nodiscard]] Report summary() const;

private:
  void sum(const TermTable& rows);

  Dictionary dictionary_;
  Store store_;
  Watchdog watchdog_{{}};
  EngineLimits limits_;
  Resources resources_{dictionary_, store_, watchdog_, limits_};
  Execution execution_;
  Delta& inlet_;
  Columns columns_;  ///< Those of a partial report that make the inlet's rows.
  bool keepsRows_;
  RowTable held_;  ///< The sum of the parts' results. For RSTREAM it only saves work, and else it may be unused.
  RowTable change_;
  std::vector<Term> row_;
};

}  // namespace weir
