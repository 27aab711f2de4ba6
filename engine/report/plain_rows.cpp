#include "engine/report/solution_writers.hpp"
#include "engine/report/term_text.hpp"
#include "engine/value/value.hpp"

namespace weir::report {
namespace {

/// The prefix with the longest namespace that fits shortens it.
void writeResource(std::string& out, TermView term, const ast::RowStyle& style) {
  std::string_view rest = term.isBlank() ? term.key() : term.text();
  const ast::RowStyle::Prefix* best = nullptr;
  for (const auto& prefix : style.prefixes) {
    if (term.isIri() && rest.starts_with(prefix.iri) && (!best || prefix.iri.size() > best->iri.size())) best = &prefix;
  }
  out += '"';
  appendEscaped(out, style.start);
  if (best) {
    appendEscaped(out, best->name);
    out += ':';
    rest.remove_prefix(best->iri.size());
  }
  appendEscaped(out, rest);
  appendEscaped(out, style.end);
  out += '"';
}

void writeLiteral(std::string& out, TermView term) {
  const Datatype datatype = datatypeOf(term);
  if (datatype == Datatype::Integer || datatype == Datatype::DerivedInteger) {
    const xsd::Value value = xsd::Value::fromKey(std::string(term.key()));
    if (value.type() == xsd::Type::Integer) {
      out += value.canonicalText();
      return;
    }
  }
  appendQuoted(out, term.text());
}

}  // namespace

void writePlainRows(std::string& out, const Report& report) {
  out += R"("rows":[)";
  for (std::size_t row = 0; row < report.rows.size(); ++row) {
    out += row == 0 ? "{" : ",{";
    for (std::size_t column = 0; column < report.rows.width(); ++column) {
      const TermView term = report.rows.at(row, column);
      if (!term) continue;
      if (out.back() != '{') out += ',';
      appendQuoted(out, report.head->variables[column]);
      out += ':';
      term.isLiteral() ? writeLiteral(out, term) : writeResource(out, term, *report.head->rowStyle);
    }
    out += '}';
  }
  out += ']';
}

}  // namespace weir::report
