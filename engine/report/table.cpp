// Results for people to read.

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/report/solution_writers.hpp"
#include "engine/report/term_text.hpp"
#include "engine/report/terminal_text.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::report {
namespace {

using Line = std::vector<std::string>;

/// A longer cell juts out, so that one long value does not pad every row.
constexpr std::size_t widestColumn = 80;

std::string cellOf(TermView term) {
  std::string cell;
  appendTurtleTerm(cell, term);
  if (const std::string_view datatype = term.datatype(); cell.ends_with('>') && datatype.starts_with(vocabulary::xsd)) {
    cell.resize(cell.rfind('<'));
    cell.append("xsd:").append(datatype.substr(vocabulary::xsd.size()));
  }
  return printable(cell);
}

void writeLine(std::string& out, const Line& cells, const std::vector<std::size_t>& widths) {
  std::size_t padding = 0;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (!cells[column].empty()) out.append(std::exchange(padding, 0), ' ').append(cells[column]);
    padding += widths[column] - std::min(widths[column], displayWidth(cells[column])) + 2;
  }
  out += '\n';
}

void writeSolutions(std::string& out, const Report& report) {
  Line names;
  std::vector<std::size_t> widths;
  for (const std::string& variable : report.head->variables) {
    widths.push_back(displayWidth(names.emplace_back(printable(variable))));
  }
  std::vector<Line> lines(report.rows.size());
  for (std::size_t row = 0; row < lines.size(); ++row) {
    for (std::size_t column = 0; column < names.size(); ++column) {
      const std::string& cell = lines[row].emplace_back(cellOf(report.rows.at(row, column)));
      widths[column] = std::max(widths[column], std::min(displayWidth(cell), widestColumn));
    }
  }
  Line rule;
  for (const std::size_t width : widths) rule.emplace_back(width, '-');
  writeLine(out, names, widths);
  writeLine(out, rule, widths);
  for (const Line& line : lines) writeLine(out, line, widths);
}

std::string summaryOf(const Report& report) {
  if (report.head->kind == ResultKind::Boolean) return report.boolean ? "true" : "false";
  return fmt::format("{} row{}", report.rows.size(), report.rows.size() == 1 ? "" : "s");
}

}  // namespace

void writeTable(std::string& out, const Report& report, Delivery delivery) {
  const bool hasColumns = report.head->kind == ResultKind::Solutions && !report.head->variables.empty();
  if (delivery == Delivery::OneShot) {
    if (hasColumns) writeSolutions(out, report);
    out.append(summaryOf(report)) += '\n';
    return;
  }
  out += fmt::format("{} #{} at {}: {}\n", printable(report.head->source), report.sequence, formatInstant(report.time),
                     summaryOf(report));
  if (!hasColumns || report.rows.empty()) return;
  writeSolutions(out, report);
  out += '\n';
}

}  // namespace weir::report
