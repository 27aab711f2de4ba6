// JSON, JSON-LD with local copies of contexts, and RDF/JSON.

#include "engine/rdf/json/context_map.hpp"
#include "tests/fuzz/document.hpp"
#include "tests/fuzz/target.hpp"

namespace weir::fuzz {
namespace {

std::shared_ptr<const ContextMap> contextsWith(std::string_view input) {
  auto contexts = std::make_shared<ContextMap>();
  contexts->add("urn:context", R"({"@context": {"@vocab": "urn:v:", "id": "@id", "list": {"@container": "@list"}}})");
  contexts->add("urn:loop", R"({"@context": ["urn:context", "urn:loop"]})");
  contexts->add("urn:self", std::string(input));
  return contexts;
}

}  // namespace
}  // namespace weir::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir;
  std::string_view input = fuzz::textOf(data, size);
  fuzz::Choices choices(input);
  ReadOptions options;
  options.syntax = choices.among<std::optional<RdfSyntax>>({std::nullopt, RdfSyntax::JsonLd, RdfSyntax::RdfJson});
  options.base = choices.among({"http://example.org/a/b?c#d", ""});
  options.jsonLdContexts = fuzz::contextsWith(input);
  fuzz::checkDocument(input, options, choices.among<std::size_t>({61, 1, 7}));
  return 0;
}
