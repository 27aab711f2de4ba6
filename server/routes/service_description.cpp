#include "server/routes/service_description.hpp"

#include <algorithm>
#include <array>

#include "engine/expression/extensions.hpp"
#include "engine/report/write.hpp"
#include "grammar/ast.hpp"

namespace weir::server {
namespace {

struct FormatName {
  std::string_view weir;
  std::string_view w3c;  ///< Under http://www.w3.org/ns/formats/.
};

constexpr auto formatNames = std::to_array<FormatName>({
    {"json", "SPARQL_Results_JSON"},
    {"xml", "SPARQL_Results_XML"},
    {"csv", "SPARQL_Results_CSV"},
    {"tsv", "SPARQL_Results_TSV"},
    {"turtle", "Turtle"},
    {"ntriples", "N-Triples"},
    {"trig", "TriG"},
    {"nquads", "N-Quads"},
    {"jsonld", "JSON-LD"},
    {"rdfxml", "RDF_XML"},
});

std::string sd(std::string_view name) {
  return std::string("http://www.w3.org/ns/sparql-service-description#").append(name);
}

std::vector<std::string> formatIris(ResultKind kind) {
  std::vector<std::string> iris;
  for (const Format format : formatsFor(kind, Delivery::OneShot)) {
    const auto* found = std::ranges::find(formatNames, nameOf(format), &FormatName::weir);
    if (found != formatNames.end()) iris.push_back(std::string("http://www.w3.org/ns/formats/").append(found->w3c));
  }
  return iris;
}

}  // namespace

TermTable serviceDescription(std::string_view endpoint) {
  TermTable quads(4);
  const auto state = [&](const std::string& predicate, const std::vector<std::string>& objects) {
    for (const std::string& object : objects) {
      for (const std::string& key : {blankKey("service"), iriKey(predicate), iriKey(object), std::string()}) {
        quads.add(TermView(key));
      }
      quads.endRow();
    }
  };
  state("http://www.w3.org/1999/02/22-rdf-syntax-ns#type", {sd("Service")});
  state(sd("endpoint"), {std::string(endpoint)});
  state(sd("supportedLanguage"), {sd("SPARQL10Query"), sd("SPARQL11Query"), sd("SPARQL11Update")});
  state(sd("feature"), {sd("EmptyGraphs"), sd("BasicFederatedQuery"), sd("DereferencesURIs")});
  state(sd("defaultEntailmentRegime"), {"http://www.w3.org/ns/entailment/Simple"});
  state(sd("resultFormat"), formatIris(ResultKind::Solutions));
  state(sd("resultFormat"), formatIris(ResultKind::Graph));
  state(sd("inputFormat"), formatIris(ResultKind::Graph));
  state(sd("extensionFunction"), expr::mathFunctionIris());
  state(sd("extensionFunction"), {ast::timestampFunction});
  return quads;
}

}  // namespace weir::server
