#pragma once

// What a part sends for one evaluation, in the fields of a Report that are saved. Each row ends with its weight: the
// rows are the part's result for RSTREAM, and else its changes. `graphName` has the evaluation's number, and `boolean`
// says whether the query is paused.

#include "engine/report/report.hpp"
#include "engine/table/row_table.hpp"

namespace weir {

void writeWeightedRows(const RowTable& rows, TermTable& table);

/// Throws DamagedError, as `evaluationOf` does.
Weight weightAt(const TermTable& table, std::size_t row);

void labelPartial(Report& partial, std::uint64_t evaluation, bool isPaused);
std::uint64_t evaluationOf(const Report& partial);

inline bool wasPaused(const Report& partial) {
  return partial.boolean;
}

}  // namespace weir
