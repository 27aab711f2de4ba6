#include "engine/split/partial_report.hpp"

#include <charconv>

#include "engine/saved/bytes.hpp"

namespace weir {
namespace {

/// It must not be zero.
template <class Number>
Number numberIn(TermView term) {
  const std::string_view text = term.isLiteral() ? term.text() : std::string_view();
  Number number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  saved::requireIntact(error == std::errc() && end == text.data() + text.size() && number != 0,
                       "a partial report has a malformed number");
  return number;
}

}  // namespace

void writeWeightedRows(const RowTable& rows, TermTable& table) {
  table.reset(rows.width() + 1);
  rows.forEach([&](Slot slot) {
    for (const Term term : rows.row(slot)) table.add(term.view());
    table.add(TermView('"' + std::to_string(rows.weight(slot)) + '"'));
    table.endRow();
  });
}

Weight weightAt(const TermTable& table, std::size_t row) {
  return numberIn<Weight>(table.at(row, table.width() - 1));
}

void labelPartial(Report& partial, std::uint64_t evaluation, bool isPaused) {
  partial.graphName = literalKey(std::to_string(evaluation));
  partial.boolean = isPaused;
}

std::uint64_t evaluationOf(const Report& partial) {
  return numberIn<std::uint64_t>(TermView(partial.graphName));
}

}  // namespace weir
