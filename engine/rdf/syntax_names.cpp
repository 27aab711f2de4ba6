#include <algorithm>
#include <array>

#include "engine/rdf/characters.hpp"
#include "engine/rdf/read.hpp"
#include "grammar/input_error.hpp"

namespace weir {
namespace {

struct SyntaxName {
  std::string_view name;
  std::optional<RdfSyntax> syntax;
};

using enum RdfSyntax;

// N3 is read as TriG, which includes Turtle. No N3 with a formula is valid TriG, since a dot ends its statement.
constexpr auto mediaTypes = std::to_array<SyntaxName>({
    {"text/turtle", Turtle},
    {"application/turtle", Turtle},
    {"application/x-turtle", Turtle},
    {"text/x-turtle", Turtle},
    {"text/n3", TriG},
    {"text/rdf+n3", TriG},
    {"application/trig", TriG},
    {"application/x-trig", TriG},
    {"text/trig", TriG},
    {"application/n-triples", NTriples},
    {"application/ntriples", NTriples},
    {"application/x-ntriples", NTriples},
    {"text/n-triples", NTriples},
    {"text/ntriples", NTriples},
    {"application/n-quads", NQuads},
    {"application/nquads", NQuads},
    {"application/x-nquads", NQuads},
    {"text/n-quads", NQuads},
    {"text/nquads", NQuads},
    {"text/x-nquads", NQuads},
    {"application/rdf+xml", RdfXml},
    {"application/ld+json", JsonLd},
    {"application/x-ld+ndjson", JsonLd},
    {"application/rdf+json", RdfJson},
    {"", std::nullopt},
    {"application/xml", std::nullopt},
    {"text/xml", std::nullopt},
    {"text/json", std::nullopt},
    {"application/x-ndjson", std::nullopt},
    {"application/jsonl", std::nullopt},
    {"application/gzip", std::nullopt},
    {"application/x-gzip", std::nullopt},
    {"*/*", std::nullopt},
    {"text/plain", std::nullopt},
    {"application/json", std::nullopt},
    {"application/octet-stream", std::nullopt},
    {"application/x-www-form-urlencoded", std::nullopt},
});

// .owl is left to recognition, because ontology editors also give it to Turtle.
constexpr auto extensions = std::to_array<SyntaxName>({
    {".ttl", Turtle},
    {".turtle", Turtle},
    {".n3", TriG},
    {".trig", TriG},
    {".nt", NTriples},
    {".ntriples", NTriples},
    {".nq", NQuads},
    {".nquads", NQuads},
    {".rdf", RdfXml},
    {".jsonld", JsonLd},
    {".rj", RdfJson},
});

}  // namespace

std::optional<RdfSyntax> syntaxOfMediaType(std::string_view mediaType) {
  const std::string name = asciiLowerCase(trimmed(mediaType.substr(0, mediaType.find(';'))));
  const auto* found = std::ranges::find(mediaTypes, std::string_view(name), &SyntaxName::name);
  if (found != mediaTypes.end()) return found->syntax;
  throw InputError("Weir does not read " + printable(name) +
                   "; send text/turtle, application/trig, application/n-triples, application/n-quads, "
                   "application/rdf+xml, application/ld+json or application/rdf+json");
}

std::optional<RdfSyntax> syntaxOfFileName(std::string_view name) {
  const std::string lower = asciiLowerCase(name);
  std::string_view plain = lower;
  if (plain.ends_with(".gz")) plain.remove_suffix(3);
  for (const SyntaxName& extension : extensions) {
    if (plain.ends_with(extension.name)) return extension.syntax;
  }
  return std::nullopt;
}

}  // namespace weir
