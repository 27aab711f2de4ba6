#include "engine/rdf/xml/names.hpp"

#include <algorithm>
#include <initializer_list>

#include "engine/rdf/characters.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::xml {
namespace {

bool isAmong(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

bool isSyntaxName(std::string_view rdfName) {
  return isAmong(rdfName, {"RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "aboutEach",
                           "aboutEachPrefix", "bagID"});
}

}  // namespace

std::string Name::written() const {
  return std::string(prefix).append(prefix.empty() ? "" : ":").append(local);
}

std::string_view Name::inRdf() const {
  return space == vocabulary::rdf ? local : std::string_view();
}

bool isLocalName(std::string_view text) {
  return !text.empty() && localNameAtEnd(text).size() == text.size();
}

std::string_view localNameAtEnd(std::string_view text) {
  std::string_view name;
  while (!text.empty()) {
    const auto [code, size] = firstCharacter(text);
    if (code != '.' && !isNameCharacter(code)) name = {};
    if (name.empty() && (code == '_' || isNameStart(code))) name = text;
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return name;
}

bool mayNameNode(std::string_view rdfName) {
  return !isSyntaxName(rdfName) && rdfName != "li";
}

bool mayNameProperty(std::string_view rdfName) {
  return !isSyntaxName(rdfName) && rdfName != "Description";
}

bool mayNameAttribute(std::string_view rdfName) {
  return mayNameNode(rdfName) && mayNameProperty(rdfName);
}

bool isInRdfVocabulary(std::string_view rdfName) {
  if (rdfName.size() > 1 && rdfName[0] == '_' && rdfName[1] != '0')
    return std::ranges::all_of(rdfName.substr(1), isDigit);
  return isAmong(rdfName,
                 {"type",       "value",    "first",      "rest",         "nil",       "subject",  "predicate",
                  "object",     "Seq",      "Bag",        "Alt",          "Statement", "Property", "List",
                  "XMLLiteral", "HTML",     "langString", "PlainLiteral", "langRange", "JSON",     "CompoundLiteral",
                  "language",   "direction"});
}

}  // namespace weir::xml
