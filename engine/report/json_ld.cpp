// JSON-LD in expanded form, which needs no context, on one line.

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/report/graph_writers.hpp"
#include "engine/report/term_text.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::report {
namespace {

/// A predicate and its object.
using Property = std::pair<TermView, TermView>;

void separate(std::string& out) {
  if (out.back() != '[') out += ',';
}

void appendIri(std::string& out, std::string_view iri) {
  // A relative IRI must not pass for a keyword or a blank node.
  out += iri.starts_with('@') || iri.starts_with("_:") ? "\"./" : "\"";
  appendEscaped(out, iri);
  out += '"';
}

void openNode(std::string& out, TermView node) {
  out += R"({"@id":)";
  if (node.isIri()) return appendIri(out, node.text());
  appendQuoted(out, node.key());
}

void writeObject(std::string& out, TermView object) {
  if (!object.isLiteral()) {
    openNode(out, object);
  } else {
    out += R"({"@value":)";
    appendQuoted(out, object.text());
    if (!object.datatype().empty()) appendIri(out += R"(,"@type":)", object.datatype());
    if (!object.language().empty()) appendQuoted(out += R"(,"@language":)", object.language());
  }
  out += '}';
}

/// A JSON object holds each key once, so the values of a predicate are brought together.
void writeProperties(std::string& out, std::vector<Property>& properties) {
  std::ranges::sort(properties);
  for (auto property = properties.begin(); property != properties.end();) {
    const TermView predicate = property->first;
    appendIri(out += ',', predicate.text());
    out += ":[";
    for (; property != properties.end() && property->first == predicate; ++property) {
      separate(out);
      writeObject(out, property->second);
    }
    out += ']';
  }
}

void writeNodes(std::string& out, const GraphRows& graph) {
  const TermTable& rows = *graph.table;
  std::vector<Property> properties;
  for (std::size_t row = graph.begin; row < graph.end;) {
    const TermView subject = rows.at(row, 0);
    for (properties.clear(); row < graph.end && rows.at(row, 0) == subject; ++row) {
      properties.emplace_back(rows.at(row, 1), rows.at(row, 2));
    }
    separate(out);
    openNode(out, subject);
    writeProperties(out, properties);
    out += '}';
  }
}

void writeNamedGraph(std::string& out, const GraphRows& graph, std::vector<Property> metadata) {
  openNode(out, graph.name);
  writeProperties(out, metadata);
  out += R"(,"@graph":[)";
  writeNodes(out, graph);
  out += "]}";
}

}  // namespace

void writeJsonLd(std::string& out, std::span<const GraphRows> graphs) {
  out += '[';
  for (const GraphRows& graph : graphs) {
    if (graph.name) {
      separate(out);
      writeNamedGraph(out, graph, {});
    } else {
      writeNodes(out, graph);
    }
  }
  out += "]\n";
}

void writeJsonLdElement(std::string& out, const Report& element) {
  const std::string predicate = iriKey(vocabulary::generatedAtTime);
  const std::string time = literalKey(formatInstant(element.time), vocabulary::xsdDateTime);
  std::vector<Property> metadata{{TermView(predicate), TermView(time)}};
  for (std::size_t row = 0; row < element.metadata.size(); ++row) {
    metadata.emplace_back(element.metadata.at(row, 0), element.metadata.at(row, 1));
  }
  writeNamedGraph(out, graphOf(element), std::move(metadata));
  out += '\n';
}

}  // namespace weir::report
