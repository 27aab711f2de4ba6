#pragma once

#include <exception>

#include "engine/query/budget.hpp"
#include "engine/query/execution.hpp"
#include "engine/sharing/likeness.hpp"

namespace weir {

class ContinuousQuery;

/// One execution, and the queries that get its reports: one, or several copies.
struct Variant {
  Variant(const ast::Query& query, const algebra::Query& algebra, ast::StreamOperator streamOperator,
          const Resources& resources, std::uint64_t number)
      : likeness(std::make_shared<Likeness>(query, algebra, streamOperator)),
        execution(query, algebra, streamOperator, resources, number),
        budget([this] { return execution.stateBytes(); }, resources, Budget::Kind::Continuous) {}

  std::shared_ptr<const Likeness> likeness;
  Execution execution;
  Budget budget;
  std::vector<ContinuousQuery*> queries;
  std::exception_ptr failure;
  Carry carry;  ///< As of the last rehearsal. The result may have moved on by the time that it is saved.

  // These are for a variant whose join is shared.
  Delta* inlet = nullptr;
  Columns columns;        ///< Those of the shared join that make the inlet's rows.
  std::vector<Term> key;  ///< Its arguments.
  bool isDue = false;     ///< The next evaluation may find something to report.
};

}  // namespace weir
