#include "engine/rdf/foreign_format.hpp"

#include "engine/rdf/characters.hpp"

namespace weir {
namespace {

/// TriG may start with a brace or a bracket too, but no string or second brace can follow it.
bool startsLikeJson(std::string_view text) {
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view rest = trimmed(text.substr(1));
  return rest.starts_with('"') || rest.starts_with('{');
}

/// A tag with an attribute has a space, which no IRI has.
bool startsLikeXml(std::string_view text) {
  if (text.starts_with("<?xml") || text.starts_with("<!") || text.starts_with("<rdf:RDF")) return true;
  const std::string_view tag = text.substr(0, text.find('>'));
  const std::size_t attribute = tag.find("xmlns");
  return tag.starts_with('<') && attribute != std::string_view::npos && isSpace(tag[attribute - 1]);
}

}  // namespace

std::string_view foreignFormat(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return "gzip";
  if (startsLikeJson(trimmed(start))) return "JSON (JSON-LD or RDF/JSON)";
  if (startsLikeXml(trimmed(start))) return "XML (RDF/XML)";
  return {};
}

}  // namespace weir
