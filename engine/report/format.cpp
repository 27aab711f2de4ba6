#include <algorithm>
#include <array>

#include "engine/report/write.hpp"

namespace weir {
namespace {

struct FormatInfo {
  Format format;
  std::string_view name;
  std::string_view mediaType;
};

constexpr auto formats = std::to_array<FormatInfo>({
    {Format::Json, "json", "application/sparql-results+json"},
    {Format::Xml, "xml", "application/sparql-results+xml"},
    {Format::Csv, "csv", "text/csv"},
    {Format::Tsv, "tsv", "text/tab-separated-values"},
    {Format::Table, "table", "text/plain"},
    {Format::TriG, "trig", "application/trig"},
    {Format::NQuads, "nquads", "application/n-quads"},
    {Format::Turtle, "turtle", "text/turtle"},
    {Format::NTriples, "ntriples", "application/n-triples"},
    {Format::JsonLd, "jsonld", "application/ld+json"},
    {Format::RdfXml, "rdfxml", "application/rdf+xml"},
    {Format::RdfJson, "rdfjson", "application/rdf+json"},
});

const FormatInfo& infoOf(Format format) {
  return *std::ranges::find(formats, format, &FormatInfo::format);
}

}  // namespace

std::optional<Format> formatNamed(std::string_view name) {
  const auto* found = std::ranges::find(formats, name, &FormatInfo::name);
  return found == formats.end() ? std::nullopt : std::optional(found->format);
}

std::string_view nameOf(Format format) {
  return infoOf(format).name;
}

std::string_view mediaTypeOf(Format format) {
  return infoOf(format).mediaType;
}

std::span<const Format> formatsFor(ResultKind kind, Delivery delivery) {
  using enum Format;
  static constexpr std::array reports{Json, Csv, Tsv, Table};
  static constexpr std::array answers{Json, Xml, Csv, Tsv, Table};
  static constexpr std::array elements{TriG, NQuads, JsonLd, RdfJson};
  static constexpr std::array graphs{Turtle, NTriples, JsonLd, TriG, NQuads, RdfXml, RdfJson};
  if (delivery == Delivery::Continuous) {
    if (kind == ResultKind::Graph) return elements;
    return reports;
  }
  if (kind == ResultKind::Graph) return graphs;
  return answers;
}

}  // namespace weir
