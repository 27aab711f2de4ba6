// RDF/XML: an rdf:Description for each run of triples with one subject.

#include <map>

#include "engine/rdf/characters.hpp"
#include "engine/rdf/xml/names.hpp"
#include "engine/report/graph_writers.hpp"
#include "engine/report/xml_text.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/input_error.hpp"
#include "grammar/iri.hpp"

namespace weir::report {
namespace {

/// Gives predicates their element names, and collects the namespaces of those.
class PropertyNames {
public:
  const std::string& of(std::string_view predicate) {
    std::string& name = names_[predicate];
    if (name.empty()) name = makeName(predicate);
    return name;
  }

  void declare(std::string& out) const {
    for (const auto& [space, prefix] : prefixes_) {
      out += "\n   ";
      appendXmlAttribute(out, "xmlns:" + prefix, space);
    }
  }

private:
  std::string makeName(std::string_view predicate) {
    const auto refuse = [&](const char* why) {
      throw InputError("RDF/XML cannot express the predicate <" + printable(predicate) + ">, which " + why +
                       "; ask for Turtle or JSON-LD");
    };
    const std::string_view local = xml::localNameAtEnd(predicate);
    const std::string_view space = predicate.substr(0, predicate.size() - local.size());
    if (!isAbsoluteIri(predicate)) refuse("is relative");
    if (local.empty()) refuse("does not end in an XML name");
    if (space == "http://www.w3.org/2000/xmlns/") refuse("is in a namespace that XML reserves");
    if (space == vocabulary::rdf && !xml::mayNameAttribute(local)) refuse("is part of its syntax");
    const std::string& prefix = prefixes_.try_emplace(space, "ns" + std::to_string(prefixes_.size())).first->second;
    return std::string(prefix).append(1, ':').append(local);
  }

  std::map<std::string_view, std::string> names_;
  std::map<std::string_view, std::string> prefixes_{{vocabulary::rdf, "rdf"}};
};

/// A label may start with a digit, as an XML name may not.
void appendNode(std::string& out, std::string_view iriAttribute, TermView node) {
  if (node.isIri()) return appendXmlAttribute(out, iriAttribute, node.text());
  appendXmlAttribute(out, "rdf:nodeID", std::string("b").append(node.text()));
}

void writeProperty(std::string& out, const std::string& name, TermView object) {
  out.append("    <").append(name);
  if (!object.isLiteral()) {
    appendNode(out, "rdf:resource", object);
    out += "/>\n";
    return;
  }
  if (!object.datatype().empty()) appendXmlAttribute(out, "rdf:datatype", object.datatype());
  if (!object.language().empty()) appendXmlAttribute(out, "xml:lang", object.language());
  out += '>';
  appendXmlText(out, object.text());
  out.append("</").append(name).append(">\n");
}

void writeDescriptions(std::string& out, const GraphRows& graph, PropertyNames& names) {
  const TermTable& rows = *graph.table;
  for (std::size_t row = graph.begin; row < graph.end;) {
    const TermView subject = rows.at(row, 0);
    out += "  <rdf:Description";
    appendNode(out, "rdf:about", subject);
    out += ">\n";
    for (; row < graph.end && rows.at(row, 0) == subject; ++row) {
      writeProperty(out, names.of(rows.at(row, 1).text()), rows.at(row, 2));
    }
    out += "  </rdf:Description>\n";
  }
}

}  // namespace

void writeRdfXml(std::string& out, std::span<const GraphRows> graphs) {
  PropertyNames names;
  std::string descriptions;
  for (const GraphRows& graph : graphs) writeDescriptions(descriptions, graph, names);
  out += "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF";
  names.declare(out);
  out.append(">\n").append(descriptions).append("</rdf:RDF>\n");
}

}  // namespace weir::report
