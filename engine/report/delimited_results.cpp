// SPARQL 1.1 Query Results CSV and TSV Formats. They do not define ASK, which gets one column named "boolean".

#include <algorithm>
#include <vector>

#include "engine/report/solution_writers.hpp"
#include "engine/report/term_text.hpp"

namespace weir::report {
namespace {

void appendCsvTerm(std::string& out, TermView term) {
  if (!term) return;
  const std::string_view text = term.isBlank() ? term.key() : term.text();
  const auto isSpecial = [](char c) { return c == '"' || c == ',' || c == '\n' || c == '\r'; };
  if (!text.empty() && std::ranges::none_of(text, isSpecial)) {
    out += text;
    return;
  }
  out += '"';
  for (const char character : text) out.append(character == '"' ? 2 : 1, character);
  out += '"';
}

struct Dialect {
  char separator;
  std::string_view lineEnd;
  std::string_view variableMark;
  void (*appendTerm)(std::string&, TermView);
  void (*appendTime)(std::string&, Instant);
};

Dialect dialectOf(Format format) {
  if (format == Format::Csv) return {',', "\r\n", "", appendCsvTerm, appendInstant};
  return {'\t', "\n", "?", appendTurtleTerm, appendTimeLiteral};
}

}  // namespace

void writeDelimitedHeader(std::string& out, const ReportHead& head, Format format, Delivery delivery) {
  const Dialect dialect = dialectOf(format);
  std::vector<std::string> names =
      head.kind == ResultKind::Boolean ? std::vector<std::string>{"boolean"} : head.variables;
  if (delivery == Delivery::Continuous) names.insert(names.begin(), "time");
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (column > 0) out += dialect.separator;
    out.append(dialect.variableMark).append(names[column]);
  }
  out += dialect.lineEnd;
}

void writeDelimitedRows(std::string& out, const Report& report, Format format, Delivery delivery) {
  const Dialect dialect = dialectOf(format);
  std::string time;
  if (delivery == Delivery::Continuous) dialect.appendTime(time, report.time);
  if (report.head->kind == ResultKind::Boolean) {
    if (!time.empty()) out.append(time) += dialect.separator;
    out.append(report.boolean ? "true" : "false").append(dialect.lineEnd);
    return;
  }
  for (std::size_t row = 0; row < report.rows.size(); ++row) {
    out += time;
    for (std::size_t column = 0; column < report.rows.width(); ++column) {
      if (column > 0 || !time.empty()) out += dialect.separator;
      dialect.appendTerm(out, report.rows.at(row, column));
    }
    out += dialect.lineEnd;
  }
}

}  // namespace weir::report
