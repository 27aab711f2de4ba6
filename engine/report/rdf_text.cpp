// TriG and N-Quads. There are no prefixes, so that every report stands alone.

#include "engine/report/graph_writers.hpp"
#include "engine/report/term_text.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::report {
namespace {

using AppendTerm = void (*)(std::string&, TermView);

void writeMetadata(std::string& out, const Report& element, AppendTerm appendTerm) {
  const TermView name(element.graphName);
  appendTerm(out, name);
  out.append(" <").append(vocabulary::generatedAtTime).append("> ");
  appendTimeLiteral(out, element.time);
  out += " .\n";
  for (std::size_t row = 0; row < element.metadata.size(); ++row) {
    for (const TermView term : {name, element.metadata.at(row, 0), element.metadata.at(row, 1)}) {
      appendTerm(out, term);
      out += ' ';
    }
    out += ".\n";
  }
}

/// Keeps the triples' order, on which TRIPLES windows depend when the output is fed back in.
void writeTurtleTriples(std::string& out, const GraphRows& graph, std::string_view indent) {
  const TermTable& rows = *graph.table;
  bool continued = false;
  for (std::size_t row = graph.begin; row < graph.end; ++row) {
    out += indent;
    if (!continued) appendTurtleTerm(out, rows.at(row, 0));
    out += continued ? "    " : " ";
    appendTurtleTerm(out, rows.at(row, 1));
    out += ' ';
    appendTurtleTerm(out, rows.at(row, 2));
    continued = row + 1 < graph.end && rows.at(row + 1, 0) == rows.at(row, 0);
    out += continued ? " ;\n" : " .\n";
  }
}

}  // namespace

void writeTriG(std::string& out, const GraphRows& graph) {
  if (!graph.name) return writeTurtleTriples(out, graph, "");
  appendTurtleTerm(out, graph.name);
  out += " {\n";
  writeTurtleTriples(out, graph, "  ");
  out += "}\n";
}

void writeTriGElement(std::string& out, const Report& element) {
  writeMetadata(out, element, appendTurtleTerm);
  writeTriG(out, graphOf(element));
}

void writeNQuads(std::string& out, const GraphRows& graph) {
  std::string ending;
  appendNTriplesTerm(ending, graph.name);
  ending += graph.name ? " .\n" : ".\n";
  for (std::size_t row = graph.begin; row < graph.end; ++row) {
    for (std::size_t column = 0; column < 3; ++column) {
      appendNTriplesTerm(out, graph.table->at(row, column));
      out += ' ';
    }
    out += ending;
  }
}

void writeNQuadsElement(std::string& out, const Report& element) {
  writeMetadata(out, element, appendNTriplesTerm);
  writeNQuads(out, graphOf(element));
}

}  // namespace weir::report
