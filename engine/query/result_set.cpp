#include "engine/query/result_set.hpp"

#include "engine/split/partial_report.hpp"

namespace weir {
namespace {

Schema withSortKeys(const algebra::Query& query) {
  Schema schema;
  for (const algebra::Variable& variable : query.columns) schema.add(variable, false);
  for (const algebra::SortKey& key : query.order) {
    if (schema.columnOf(key.variable) == noColumn) schema.add(key.variable, false);
  }
  return schema;
}

RowOrder orderOf(const algebra::Query& query) {
  const Schema schema = withSortKeys(query);
  std::vector<RowOrder::Key> keys;
  keys.reserve(query.order.size());
  for (const auto& [variable, descending] : query.order) keys.push_back({schema.columnOf(variable), descending});
  return RowOrder(keys);
}

}  // namespace

ResultSet::ResultSet(const Operator& root, const algebra::Query& query, ast::StreamOperator streamOperator)
    : root_(root),
      streamOperator_(streamOperator),
      visible_(query.columns.size()),
      schema_(withSortKeys(query)),
      columns_(root.schema().columnsOf(schema_.variables)),
      order_(orderOf(query)),
      rows_(columns_.size()),
      row_(columns_.size()),
      reported_(columns_.size()) {}

void ResultSet::absorb() {
  for (const auto [row, weight] : root_.output()) {
    gather(row, columns_, row_.data());
    rows_.add(row_, streamOperator_ == ast::StreamOperator::Dstream ? -weight : weight);
    size_ += weight;
    hasChanged_ = true;
  }
}

Carry ResultSet::carry() const {
  Carry carry{schema_.variables, {}};
  rows_.forEach([&](Slot slot) {
    Carry::Solution& solution = carry.solutions.emplace_back(Carry::Solution{rows_.weight(slot), {}});
    for (const Term term : rows_.row(slot)) solution.keys.emplace_back(term.view().key());
  });
  return carry;
}

void ResultSet::setCarry(const Carry& carry, Dictionary& dictionary) {
  const Columns saved = Schema{carry.variables, {}}.columnsOf(schema_.variables);
  rows_.clear();
  for (const auto& [weight, keys] : carry.solutions) {
    for (Column column = 0; column < saved.size(); ++column) {
      row_[column] = saved[column] < keys.size() ? dictionary.intern(keys[saved[column]]) : Term();
    }
    rows_.add(row_, weight);
  }
  hasChanged_ = true;
}

void ResultSet::reportWeighted(TermTable& table) {
  hasChanged_ = false;
  writeWeightedRows(rows_, table);
  if (streamOperator_ != ast::StreamOperator::Rstream) rows_.clear();
}

const Delta& ResultSet::report() {
  hasChanged_ = false;
  reported_.clear();
  if (rows_.empty()) return reported_;
  entries_.clear();
  rows_.forEach([&](Slot slot) {
    if (rows_.weight(slot) > 0) entries_.push_back({order_.leadOf(rows_.row(slot)), slot});
  });
  std::ranges::sort(entries_, [&](const Entry& a, const Entry& b) {
    return order_.before(a.lead, rows_.row(a.slot), b.lead, rows_.row(b.slot));
  });
  if (streamOperator_ == ast::StreamOperator::Rstream || visible_ == columns_.size()) {
    for (const Entry& entry : entries_) reported_.add(rows_.row(entry.slot), rows_.weight(entry.slot));
  } else {
    // A solution whose hidden sort key alone has changed is not new.
    RowTable net(visible_);
    rows_.forEach([&](Slot slot) { net.add(rows_.row(slot).first(visible_), rows_.weight(slot)); });
    for (const Entry& entry : entries_) {
      const Row row = rows_.row(entry.slot);
      const Weight copies = std::min(rows_.weight(entry.slot), net.weightOf(row.first(visible_)));
      if (copies <= 0) continue;
      net.add(row.first(visible_), -copies);
      reported_.add(row, copies);
    }
  }
  if (streamOperator_ != ast::StreamOperator::Rstream) rows_.clear();
  return reported_;
}

}  // namespace weir
