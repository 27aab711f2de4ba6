// Plain JSON and CSV under a mapping. An input may start with a mapping of its own, up to a form feed.

#include "engine/mapping/mapping.hpp"

#include "engine/rdf/encoding.hpp"
#include "engine/stream/message.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/pieces.hpp"

namespace weir::fuzz {
namespace {

constexpr std::string_view usualTemplate = R"(PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
CONSTRUCT { ?iri <urn:v> ?number ; <urn:more> [ <urn:day> ?when ; <urn:part> ?part ] }
WHERE { BIND(IRI(CONCAT("urn:", STR(?id))) AS ?iri) BIND(xsd:decimal(?v) AS ?number)
        BIND(COALESCE(xsd:dateTime(?day), xsd:integer(?day), xsd:boolean(?day), ?topic) AS ?when)
        BIND(COALESCE(?a_b, ?a_0) AS ?part) FILTER(STR(?id) != "skip") })";

mapping::Settings settingsOf(std::string_view text, Choices& choices) {
  if (text.starts_with('{')) return mapping::readSettings(text);
  if (!text.empty()) return {std::string(text)};
  const mapping::Settings byTemplate{std::string(usualTemplate)};
  mapping::Settings byColumns = byTemplate;
  byColumns.columns = {"time", "id", "v"};
  byColumns.timeUnit = std::chrono::seconds(1);
  const mapping::Settings byContext{.context = R"({"@vocab": "urn:", "id": "@id", "a": {"@container": "@list"}})"};
  return choices.among({byTemplate, byColumns, byContext});
}

/// Leaves the terms out where random functions may have made them.
void show(std::string& out, const Statements& block, bool withTerms) {
  for (const auto& [subject, predicate, object, graph, line] : block.list) {
    require(!subject || (!subject.isLiteral() && predicate.isIri() && object), "a statement is RDF");
    if (!withTerms) continue;
    for (const TermView term : {subject, predicate, object, graph}) out.append(term.key()) += ' ';
    out.append(std::to_string(line)) += '\n';
  }
}

void check(const Mapping& mapping, std::string_view bytes, const MappedInput& input, std::size_t pieceSize,
           bool isRepeatable) {
  auto whole = unlessRefused([&] { return mapping.read(std::string(bytes), {}, input); });
  const auto pieces = unlessRefused([&] {
    std::string shown;
    mapping.readBlocks(testing::inPieces(bytes, pieceSize), {}, input,
                       [&](Statements&& block) { show(shown, block, isRepeatable); });
    return shown;
  });
  // The reverse does not hold: a piece cannot wait for a later value to settle its decimal mark.
  require(!isRepeatable || !pieces || whole, "what is valid in pieces is valid whole");
  if (!whole) return;
  std::string shown;
  show(shown, *whole, isRepeatable);
  require(!pieces || shown == *pieces, "these agree:\n" + shown + "and\n" + pieces.value_or(""));
  const Message message = makeMessage(std::move(*whole));
  for (const Element& element : message.elements) unlessRefused([&] { return ownTime(element, {}, std::nullopt); });
}

}  // namespace
}  // namespace weir::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir;
  std::string_view input = fuzz::textOf(data, size);
  fuzz::Choices choices(input);
  const std::size_t feed = input.find('\f');
  const std::string_view own = feed == std::string_view::npos ? "" : input.substr(0, feed);
  if (feed != std::string_view::npos) input.remove_prefix(feed + 1);
  const auto settings = fuzz::unlessRefused([&] { return fuzz::settingsOf(decodeText(std::string(own)), choices); });
  if (!settings) return 0;
  const MappedInput known{choices.among({false, true}), choices.among({"", "plant/7"})};
  fuzz::check(Mapping(*settings, {}), input, known, choices.among<std::size_t>({61, 1, 7}), own.empty());
  return 0;
}
