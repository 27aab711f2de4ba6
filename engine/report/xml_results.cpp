// SPARQL Query Results XML Format.

#include "engine/report/solution_writers.hpp"
#include "engine/report/xml_text.hpp"

namespace weir::report {
namespace {

void writeBinding(std::string& out, std::string_view variable, TermView term) {
  const std::string_view tag = term.isIri() ? "uri" : term.isBlank() ? "bnode" : "literal";
  out += "      <binding";
  appendXmlAttribute(out, "name", variable);
  out.append("><").append(tag);
  if (!term.datatype().empty()) appendXmlAttribute(out, "datatype", term.datatype());
  if (!term.language().empty()) appendXmlAttribute(out, "xml:lang", term.language());
  out += '>';
  appendXmlText(out, term.text());
  out.append("</").append(tag).append("></binding>\n");
}

void writeSolutions(std::string& out, const Report& answer) {
  out += "  <head>\n";
  for (const std::string& variable : answer.head->variables) {
    out += "    <variable";
    appendXmlAttribute(out, "name", variable);
    out += "/>\n";
  }
  out += "  </head>\n  <results>\n";
  for (std::size_t row = 0; row < answer.rows.size(); ++row) {
    out += "    <result>\n";
    for (std::size_t column = 0; column < answer.rows.width(); ++column) {
      if (const TermView term = answer.rows.at(row, column)) writeBinding(out, answer.head->variables[column], term);
    }
    out += "    </result>\n";
  }
  out += "  </results>\n";
}

}  // namespace

void writeXml(std::string& out, const Report& answer) {
  out += "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";
  if (answer.head->kind == ResultKind::Boolean) {
    out.append("  <head/>\n  <boolean>").append(answer.boolean ? "true" : "false").append("</boolean>\n");
  } else {
    writeSolutions(out, answer);
  }
  out += "</sparql>\n";
}

}  // namespace weir::report
