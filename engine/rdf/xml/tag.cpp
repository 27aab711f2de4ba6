#include "engine/rdf/xml/tag.hpp"

#include <algorithm>
#include <array>

#include "engine/term/vocabulary.hpp"

namespace weir::xml {
namespace {

Tag::Value* syntaxAttribute(Tag& tag, std::string_view rdfName) {
  if (rdfName == "about") return &tag.about;
  if (rdfName == "resource") return &tag.resource;
  if (rdfName == "datatype") return &tag.datatype;
  if (rdfName == "nodeID") return &tag.nodeId;
  if (rdfName == "ID") return &tag.id;
  return rdfName == "parseType" ? &tag.parseType : nullptr;
}

/// RDF/XML §6.1.2 leaves these to XML.
bool isReserved(const Name& name) {
  return asciiLowerCase((name.prefix.empty() ? name.local : name.prefix).substr(0, 3)) == "xml";
}

/// RDF/XML §6.1.4: old documents write these without a prefix.
bool mayBeBare(std::string_view local) {
  return local == "ID" || local == "about" || local == "resource" || local == "parseType" || local == "type";
}

bool isLanguageTag(std::string_view text) {
  const std::string_view primary = text.substr(0, text.find('-'));
  return !primary.empty() && std::ranges::all_of(primary, isLetter) && !text.ends_with('-') &&
         text.find("--") == std::string_view::npos &&
         std::ranges::all_of(text, [](char c) { return isLetter(c) || isDigit(c) || c == '-'; });
}

void addRdfAttribute(Tag& tag, Attribute attribute, const Parser& parser) {
  Name& name = attribute.name;
  const auto refuse = [&](const char* why) { parser.fail("the attribute " + printable(name.written()) + why); };
  if (name.space.empty()) {
    if (!mayBeBare(name.local)) refuse(" has no namespace; RDF/XML needs a prefix on it");
    name.space = vocabulary::rdf;
  }
  const std::string_view rdfName = name.inRdf();
  if (Tag::Value* value = syntaxAttribute(tag, rdfName)) {
    if (*value) refuse(" is given twice, with and without a prefix");
    *value = attribute.value;
    return;
  }
  if (rdfName.starts_with("annotation")) refuse(" belongs to RDF-star, which is not supported");
  if (!mayNameAttribute(rdfName)) refuse(" is not allowed in RDF/XML");
  tag.properties.push_back(attribute);
}

void checkValues(const Tag& tag, const Parser& parser) {
  if (tag.language && !tag.language->empty() && !isLanguageTag(*tag.language)) {
    parser.fail("xml:lang=\"" + printable(*tag.language) + "\" is not a language tag, such as en or pt-BR");
  }
  for (const auto& [name, value] : {std::pair("rdf:ID", tag.id), std::pair("rdf:nodeID", tag.nodeId)}) {
    if (!value || isLocalName(*value)) continue;
    parser.fail(std::string(name) + "=\"" + printable(*value) +
                "\" is not an XML name: a letter or '_', and then letters, digits, '_', '-' or '.'");
  }
}

std::string_view otherFormat(const Name& root, std::span<const Attribute> attributes) {
  static constexpr auto formats = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"http://www.w3.org/1999/xhtml", "HTML"},
      {"http://www.w3.org/2004/03/trix/trix-1/", "TriX"},
      {"http://www.w3.org/2005/sparql-results#", "a SPARQL result"},
      {"http://www.w3.org/2006/12/owl2-xml#", "OWL/XML"},
      {"http://www.w3.org/2005/Atom", "an Atom feed"},
      {"http://www.w3.org/2000/svg", "SVG"},
      {"http://www.w3.org/2001/XMLSchema", "an XML schema"},
  });
  for (const auto& [space, format] : formats) {
    if (root.space == space) return format;
  }
  if (root.space.empty() && asciiLowerCase(root.local) == "trix") return "TriX";
  const auto isRdf = [](const Attribute& attribute) { return !attribute.name.inRdf().empty(); };
  const bool ontology = root.space == "http://www.w3.org/2002/07/owl#" && root.local == "Ontology";
  return ontology && std::ranges::none_of(attributes, isRdf) ? "OWL/XML" : "";
}

}  // namespace

Tag tagOf(std::span<const Attribute> attributes, const Parser& parser) {
  Tag tag;
  for (const Attribute& attribute : attributes) {
    if (attribute.name.space == xmlNamespace) {
      if (attribute.name.local == "base") tag.base = attribute.value;
      if (attribute.name.local == "lang") tag.language = attribute.value;
    } else if (!isReserved(attribute.name)) {
      addRdfAttribute(tag, attribute, parser);
    }
  }
  checkValues(tag, parser);
  return tag;
}

void requireRdfRoot(const Name& name, std::span<const Attribute> attributes, const Parser& parser) {
  if (const std::string_view format = otherFormat(name, attributes); !format.empty()) {
    parser.fail("this is " + std::string(format) + ", not RDF/XML, and Weir does not read it");
  }
  if (name.space.empty()) {
    parser.fail("this is XML, but not RDF/XML: its root <" + printable(name.local) + "> has no namespace");
  }
  // With a slip in the namespace, rdf:about and the rest would be read as ordinary properties.
  if (name.local == "RDF" && name.inRdf().empty()) {
    parser.fail("the namespace of <" + printable(name.written()) + "> must be " + std::string(vocabulary::rdf) +
                ", not " + printable(name.space));
  }
}

}  // namespace weir::xml
