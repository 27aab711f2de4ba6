#include "engine/split/tail.hpp"

#include "engine/query/continuous_query.hpp"
#include "engine/saved/bytes.hpp"
#include "engine/split/partial_report.hpp"

namespace weir {
namespace {

algebra::Query algebraOfTail(const ast::Query& query, const algebra::Query& whole, const Split& split,
                             const Resources& resources) {
  // Ties under LIMIT go by the rows' text, so the columns must be in the order that the unsplit plan gives them.
  const std::vector<algebra::Variable> columns = Pipeline(whole, query.base, resources).root().schema().variables;
  const algebra::Variables variables(columns.begin(), columns.end());
  algebra::Query tail{.columns = whole.columns, .order = whole.order};
  tail.nodes.push_back({algebra::Values{columns}, {}, variables});
  for (const algebra::Operation& operation : split.tail) tail.nodes.push_back({operation, {tail.root++}, variables});
  return tail;
}

}  // namespace

Tail::Tail(const ast::Query& query, const algebra::Query& algebra, const Split& split, std::uint64_t queryNumber)
    : execution_(query, algebraOfTail(query, algebra, split, resources_), streamOperatorOf(query), resources_,
                 queryNumber),
      inlet_(execution_.pipeline().openFirstInlet()),
      columns_(Schema{split.ofPart.columns, {}}.columnsOf(execution_.pipeline().root().schema().variables)),
      keepsRows_(split.keepsRows),
      held_(split.ofPart.columns.size()),
      change_(held_.width()),
      row_(held_.width()) {}

void Tail::check(const TermTable& rows) const {
  saved::requireIntact(rows.width() == held_.width() + 1, "a partial report has the columns of another query");
  for (std::size_t row = 0; row < rows.size(); ++row) weightAt(rows, row);
}

void Tail::sum(const TermTable& rows) {
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (Column column = 0; column < row_.size(); ++column) row_[column] = dictionary_.intern(rows.at(row, column));
    change_.add(row_, weightAt(rows, row));
  }
}

bool Tail::evaluate(std::span<const Report> partials) {
  const bool getsWholeResults = execution_.reportsAll();
  for (const Report& partial : partials) sum(partial.rows);
  if (getsWholeResults) held_.forEach([&](Slot slot) { change_.add(held_.row(slot), -held_.weight(slot)); });
  change_.forEach([&](Slot slot) {
    gather(change_.row(slot), columns_, inlet_.add(change_.weight(slot)));
    if (getsWholeResults || keepsRows_) held_.add(change_.row(slot), change_.weight(slot));
  });
  change_.clear();
  report().time = partials.front().time;
  const bool hasReport = execution_.evaluate(report().time);
  if (dictionary_.wantsSweep()) {
    execution_.mark();
    held_.mark();
    dictionary_.sweep();
  }
  return hasReport;
}

Report Tail::summary() const {
  Report summary{.rows = TermTable(held_.width() + 1)};
  if (keepsRows_) writeWeightedRows(held_, summary.rows);
  return summary;
}

}  // namespace weir
