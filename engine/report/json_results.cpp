// SPARQL 1.1 Query Results JSON Format.

#include <fmt/format.h>

#include "engine/report/solution_writers.hpp"
#include "engine/report/term_text.hpp"

namespace weir::report {
namespace {

void writeStamp(std::string& out, const Report& report) {
  out += R"("query":")";
  appendEscaped(out, report.head->source);
  out += R"(","sequence":)";
  const fmt::format_int sequence(report.sequence);
  out.append(sequence.data(), sequence.size());
  out += R"(,"time":")";
  appendInstant(out, report.time);
  out += R"(",)";
}

void writeBinding(std::string& out, std::string_view variable, TermView term) {
  using namespace std::string_view_literals;
  out += '"';
  out += variable;  // No character of a variable's name needs an escape (SPARQL 1.1 §19.8, VARNAME).
  out += term.isIri()     ? R"(":{"type":"uri","value":")"sv
         : term.isBlank() ? R"(":{"type":"bnode","value":")"sv
                          : R"(":{"type":"literal","value":")"sv;
  appendEscaped(out, term.text());
  if (const std::string_view datatype = term.datatype(); !datatype.empty()) {
    out += R"(","datatype":")";
    appendEscaped(out, datatype);
  } else if (const std::string_view language = term.language(); !language.empty()) {
    out += R"(","xml:lang":")";
    appendEscaped(out, language);
  }
  out += R"("})";
}

void writeSolution(std::string& out, const Report& report, std::size_t row) {
  out += '{';
  for (std::size_t column = 0; column < report.rows.width(); ++column) {
    const TermView term = report.rows.at(row, column);
    if (!term) continue;
    if (out.back() != '{') out += ',';
    writeBinding(out, report.head->variables[column], term);
  }
  out += '}';
}

}  // namespace

void writeJson(std::string& out, const Report& report, Delivery delivery) {
  out += '{';
  if (delivery == Delivery::Continuous) writeStamp(out, report);
  if (report.head->rowStyle) {
    writePlainRows(out, report);
    out += "}\n";
    return;
  }
  if (report.head->kind == ResultKind::Boolean) {
    out.append(R"("head":{},"boolean":)").append(report.boolean ? "true}\n" : "false}\n");
    return;
  }
  out += R"("head":{"vars":[)";
  for (const std::string& variable : report.head->variables) {
    if (out.back() != '[') out += ',';
    ((out += '"') += variable) += '"';
  }
  out += R"(]},"results":{"bindings":[)";
  for (std::size_t row = 0; row < report.rows.size(); ++row) {
    if (row > 0) out += ',';
    writeSolution(out, report, row);
  }
  out += "]}}\n";
}

}  // namespace weir::report
