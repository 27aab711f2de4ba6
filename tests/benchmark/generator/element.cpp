#include "tests/benchmark/generator/element.hpp"

#include <array>
#include <stdexcept>

namespace weir::benchmark {
namespace {

constexpr std::array namespaces{town, rdf, xsd, prov, sosa};

void beginWithNothing(Output&) {}

void writeQuads(Output& out, const Element& element) {
  out.print(FMT_COMPILE("<{}> <{}generatedAtTime> \"{}\"^^<{}dateTime> .\n"), element.graph, prov.iri, element.time,
            xsd.iri);
  for (const auto& [predicate, object] : element.properties) {
    out.print(FMT_COMPILE("<{}{}> <{}{}> "), element.subject.space->iri, element.subject.text, predicate.space->iri,
              predicate.text);
    if (object.space) {
      out.print(FMT_COMPILE("<{}{}> <{}> .\n"), object.space->iri, object.text, element.graph);
    } else {
      out.print(FMT_COMPILE("\"{}\"^^<{}decimal> <{}> .\n"), object.text, xsd.iri, element.graph);
    }
  }
}

std::string shortForm(const Term& term) {
  return term.space ? fmt::format(FMT_COMPILE("{}:{}"), term.space->prefix, term.text) : term.text;
}

void beginTrig(Output& out) {
  for (const auto& [prefix, iri] : namespaces) out.print(FMT_COMPILE("@prefix {}: <{}> .\n"), prefix, iri);
}

void writeTrig(Output& out, const Element& element) {
  out.print(FMT_COMPILE("<{0}> prov:generatedAtTime \"{1}\"^^xsd:dateTime .\n<{0}> {{ {2}"), element.graph,
            element.time, shortForm(element.subject));
  for (const Property& property : element.properties) {
    out.print(FMT_COMPILE(" {} {} {}"), shortForm(property.predicate), shortForm(property.object),
              &property == &element.properties.back() ? "}\n" : ";");
  }
}

/// One document a line, each with its context, as a producer of single messages would send them.
void writeJsonLd(Output& out, const Element& element) {
  std::string_view before = R"({"@context":{)";
  for (const auto& [prefix, iri] : namespaces) {
    out.print(FMT_COMPILE(R"({}"{}":"{}")"), before, prefix, iri);
    before = ",";
  }
  out.print(FMT_COMPILE(R"(}},"@id":"{}","prov:generatedAtTime":{{"@value":"{}","@type":"xsd:dateTime"}},)"),
            element.graph, element.time);
  out.print(FMT_COMPILE(R"("@graph":{{"@id":"{}")"), shortForm(element.subject));
  for (const auto& [predicate, object] : element.properties) {
    out.print(FMT_COMPILE(R"(,"{}":{{{}:"{}"}})"), shortForm(predicate),
              object.space ? R"("@id")" : R"("@type":"xsd:decimal","@value")", shortForm(object));
  }
  out.print(FMT_COMPILE("}}}}\n"));
}

}  // namespace

Syntax syntaxFor(std::string_view extension) {
  if (extension == ".nq") return {beginWithNothing, writeQuads};
  if (extension == ".trig") return {beginTrig, writeTrig};
  if (extension == ".jsonld") return {beginWithNothing, writeJsonLd};
  throw std::invalid_argument("a stream's file ends in .nq, .trig or .jsonld");
}

}  // namespace weir::benchmark
