#include "engine/report/write.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>
#include <vector>

#include "engine/report/graph_writers.hpp"
#include "engine/report/solution_writers.hpp"

namespace weir {
namespace {

using namespace report;

[[noreturn]] void refuse(Format format) {
  throw std::invalid_argument(fmt::format("the format {} cannot carry this result", nameOf(format)));
}

bool isDelimited(Format format) {
  return format == Format::Csv || format == Format::Tsv;
}

void writeSolutions(std::string& out, const Report& report, Format format, Delivery delivery) {
  if (format == Format::Json) return writeJson(out, report, delivery);
  if (format == Format::Table) return writeTable(out, report, delivery);
  if (isDelimited(format)) return writeDelimitedRows(out, report, format, delivery);
  if (format == Format::Xml && delivery == Delivery::OneShot) return writeXml(out, report);
  refuse(format);
}

void writeGraphs(std::string& out, std::span<const GraphRows> graphs, Format format) {
  if (format == Format::JsonLd) return writeJsonLd(out, graphs);
  if (format == Format::RdfXml) return writeRdfXml(out, graphs);
  if (format == Format::RdfJson) return writeRdfJson(out, graphs);
  const bool lines = format == Format::NQuads || format == Format::NTriples;
  const bool named = format == Format::NQuads || format == Format::TriG;
  if (!lines && !named && format != Format::Turtle) refuse(format);
  for (GraphRows graph : graphs) {
    if (!named) graph.name = {};
    (lines ? writeNQuads : writeTriG)(out, graph);
  }
}

}  // namespace

void writePreamble(std::string& out, const ReportHead& head, Format format) {
  if (isDelimited(format)) writeDelimitedHeader(out, head, format, Delivery::Continuous);
}

void writeReport(std::string& out, const Report& report, Format format) {
  if (report.head->kind != ResultKind::Graph) return writeSolutions(out, report, format, Delivery::Continuous);
  if (format == Format::TriG) return writeTriGElement(out, report);
  if (format == Format::NQuads) return writeNQuadsElement(out, report);
  if (format == Format::JsonLd) return writeJsonLdElement(out, report);
  if (format == Format::RdfJson) return writeRdfJson(out, std::array{graphOf(report)});
  refuse(format);
}

void writeAnswer(std::string& out, const Report& answer, Format format) {
  if (answer.head->kind == ResultKind::Graph) {
    const GraphRows graph{&answer.rows, 0, answer.rows.size(), {}};
    return writeGraphs(out, {&graph, 1}, format);
  }
  if (isDelimited(format)) writeDelimitedHeader(out, *answer.head, format, Delivery::OneShot);
  writeSolutions(out, answer, format, Delivery::OneShot);
}

void writeQuads(std::string& out, const TermTable& quads, Format format) {
  std::vector<GraphRows> graphs;
  for (std::size_t row = 0; row < quads.size(); ++row) {
    const TermView name = quads.at(row, 3);
    if (graphs.empty() || graphs.back().name != name) graphs.push_back({&quads, row, row, name});
    ++graphs.back().end;
  }
  writeGraphs(out, graphs, format);
}

}  // namespace weir
