// SPARQL Query Results XML Format.

#include <fmt/format.h>

#include "engine/report/solution_writers.hpp"
#include "grammar/input_error.hpp"

namespace weir::report {
namespace {

/// XML 1.0 §2.2 leaves these out, even as references. Any stand-in would change the value.
void requireXmlCharacter(std::string_view text) {
  unsigned codePoint = static_cast<unsigned char>(text.front());
  if (text.starts_with("\xEF\xBF\xBE")) codePoint = 0xFFFE;
  if (text.starts_with("\xEF\xBF\xBF")) codePoint = 0xFFFF;
  if (codePoint >= 0x20 && codePoint < 0xFFFE) return;
  throw InputError(
      fmt::format("the result holds the character U+{:04X}, which XML cannot carry; ask for JSON or TSV", codePoint));
}

void appendText(std::string& out, std::string_view text) {
  for (; !text.empty(); text.remove_prefix(1)) {
    switch (text.front()) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '>': out += "&gt;"; break;
      case '"': out += "&quot;"; break;
      case '\t': out += "&#9;"; break;
      case '\n': out += "&#10;"; break;
      case '\r': out += "&#13;"; break;
      default: requireXmlCharacter(text); out += text.front();
    }
  }
}

void appendAttribute(std::string& out, std::string_view name, std::string_view value) {
  if (value.empty()) return;
  out.append(" ").append(name).append("=\"");
  appendText(out, value);
  out += '"';
}

void writeBinding(std::string& out, std::string_view variable, TermView term) {
  const std::string_view tag = term.isIri() ? "uri" : term.isBlank() ? "bnode" : "literal";
  out += "      <binding";
  appendAttribute(out, "name", variable);
  out.append("><").append(tag);
  appendAttribute(out, "datatype", term.datatype());
  appendAttribute(out, "xml:lang", term.language());
  out += '>';
  appendText(out, term.text());
  out.append("</").append(tag).append("></binding>\n");
}

void writeSolutions(std::string& out, const Report& answer) {
  out += "  <head>\n";
  for (const std::string& variable : answer.head->variables) {
    out += "    <variable";
    appendAttribute(out, "name", variable);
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
