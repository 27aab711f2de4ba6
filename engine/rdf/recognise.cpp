#include "engine/rdf/recognise.hpp"

#include <array>

#include "engine/rdf/inflater.hpp"

namespace weir {
namespace {

using namespace std::string_view_literals;

/// No first token is looked for beyond this.
constexpr std::size_t farthest = 64 * 1024;

struct Signature {
  std::string_view start;
  std::string_view format;
  std::string_view advice;
};

constexpr std::string_view unpack = "unpack it, or use gzip";
constexpr std::string_view convert = "convert it to Turtle, N-Quads, RDF/XML or JSON-LD";

constexpr auto signatures = std::to_array<Signature>({
    {"PK\x03\x04", "a zip archive", unpack},
    {"BZh", "bzip2 data", unpack},
    {"\xFD\x37zXZ", "xz data", unpack},
    {"\x28\xB5\x2F\xFD", "zstd data", unpack},
    {"7z\xBC\xAF", "a 7z archive", unpack},
    {gzipSignature, "gzip data packed twice", "unpack it once"},
    {"$HDT", "HDT", convert},
    {"BRDF", "binary RDF", convert},
    {"Prefix(", "OWL's functional syntax", convert},
    {"Ontology(", "OWL's functional syntax", convert},
});

std::string refusal(std::string_view format, std::string_view advice) {
  return "this looks like " + std::string(format) + ", which Weir does not read; " + std::string(advice);
}

/// It stops at the first difference, so that a slow source is not waited for.
bool hasAt(TextInput& input, std::size_t ahead, std::string_view text) {
  for (const char c : text) {
    if (input.peek(ahead++) != static_cast<unsigned char>(c)) return false;
  }
  return true;
}

template <typename Test>
std::size_t skip(TextInput& input, std::size_t ahead, Test test) {
  while (ahead < farthest && test(input.peek(ahead))) ++ahead;
  return ahead;
}

/// TriG may start with braces and brackets too, but no string can follow them.
bool startsLikeJson(TextInput& input, std::size_t ahead) {
  if (input.peek(ahead) != '{' && input.peek(ahead) != '[') return false;
  const auto isFraming = [](int c) {
    return isSpace(c) || "{}[],"sv.find(static_cast<char>(c)) != std::string_view::npos;
  };
  const int next = input.peek(skip(input, ahead, isFraming));
  return next == '"' || next == '\'' || next == TextInput::endOfText;
}

/// A tag with an attribute has a space, which no IRI has.
bool startsLikeXml(TextInput& input, std::size_t ahead) {
  if (input.peek(ahead) != '<') return false;
  for (const std::string_view start : {"<?xml", "<!--", "<!DOCTYPE", "<rdf:RDF>"}) {
    if (hasAt(input, ahead, start)) return true;
  }
  const auto inName = [](int c) { return isAsciiNameCharacter(c) || c == ':' || c == '.' || c >= 0x80; };
  const std::size_t endOfName = skip(input, ahead + 1, inName);
  if (!isSpace(input.peek(endOfName))) return false;
  return input.peek(skip(input, endOfName, [&](int c) { return inName(c) || isSpace(c); })) == '=';
}

bool isHtml(std::string_view start) {
  const std::string lower = asciiLowerCase(start.substr(0, 300));
  return lower.starts_with("<html") || (lower.starts_with('<') && lower.find("<!doctype html") != std::string::npos);
}

/// Such a root looks like a relative IRI, until its end tag.
bool isBareXml(std::string_view start) {
  if (!start.starts_with('<')) return false;
  const std::string_view root = start.substr(1, start.find('>'));
  return root.ends_with('>') && start.ends_with(std::string("</").append(root));
}

bool isTar(std::string_view start) {
  constexpr std::size_t signatureOffset = 257;
  return start.size() > signatureOffset && start.substr(signatureOffset).starts_with("ustar");
}

}  // namespace

SyntaxFamily familyOf(RdfSyntax syntax) {
  if (syntax == RdfSyntax::JsonLd || syntax == RdfSyntax::RdfJson) return SyntaxFamily::Json;
  return syntax == RdfSyntax::RdfXml ? SyntaxFamily::Xml : SyntaxFamily::Turtle;
}

SyntaxFamily recogniseFamily(TextInput& input) {
  for (const auto& [start, format, advice] : signatures) {
    if (hasAt(input, 0, start)) throw InputError(refusal(format, advice));
  }
  const std::size_t first = skip(input, 0, isSpace);
  if (startsLikeXml(input, first)) return SyntaxFamily::Xml;
  return startsLikeJson(input, first) ? SyntaxFamily::Json : SyntaxFamily::Turtle;
}

std::string describeOtherFormat(std::string_view start, SyntaxFamily tried, SyntaxFamily recognised) {
  if (isTar(start)) return refusal("a tar archive", "unpack it");
  start = trimmed(start);
  if (isHtml(start)) return refusal("HTML", convert);
  if (tried == recognised) {
    return tried == SyntaxFamily::Turtle && isBareXml(start) ? refusal("XML other than RDF/XML", convert) : "";
  }
  const std::string mismatch = ", but its media type or extension says otherwise; ";
  if (recognised == SyntaxFamily::Xml)
    return "this looks like XML" + mismatch + "RDF/XML is application/rdf+xml or .rdf";
  if (recognised == SyntaxFamily::Json) {
    return "this looks like JSON" + mismatch + "JSON-LD is application/ld+json or .jsonld";
  }
  for (const std::string_view turtle : {"@prefix", "@base", "PREFIX", "BASE", "<http", "<urn:", "_:", "#"}) {
    if (start.starts_with(turtle)) return "this looks like Turtle" + mismatch + "Turtle is text/turtle or .ttl";
  }
  return {};
}

}  // namespace weir
