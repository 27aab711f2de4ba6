#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "engine/report/write.hpp"

namespace weir::report {

/// The rows of a table that make one graph. Their first three columns are subject, predicate and object.
struct GraphRows {
  const TermTable* table;
  std::size_t begin;
  std::size_t end;
  TermView name;  ///< None for the default graph.
};

inline GraphRows graphOf(const Report& report) {
  return {&report.rows, 0, report.rows.size(), TermView(report.graphName)};
}

// An element is its time, its other metadata and then its graph. The default graph alone is Turtle or N-Triples.

void writeTriG(std::string& out, const GraphRows& graph);
void writeTriGElement(std::string& out, const Report& element);

void writeNQuads(std::string& out, const GraphRows& graph);
void writeNQuadsElement(std::string& out, const Report& element);

/// Leaves the graphs' names out. Throws InputError for a triple that RDF/XML cannot express.
void writeRdfXml(std::string& out, std::span<const GraphRows> graphs);

/// One line, with neither the graphs' names nor an element's time.
void writeRdfJson(std::string& out, std::span<const GraphRows> graphs);

void writeJsonLd(std::string& out, std::span<const GraphRows> graphs);
void writeJsonLdElement(std::string& out, const Report& element);

}  // namespace weir::report
