// RDF/XML, with its entities, literals and declared encodings.

#include "tests/fuzz/document.hpp"
#include "tests/fuzz/target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir;
  std::string_view input = fuzz::textOf(data, size);
  fuzz::Choices choices(input);
  ReadOptions options{RdfSyntax::RdfXml};
  options.base = choices.among({"http://example.org/a/b?c#d", ""});
  options.maxDepth = choices.among<std::size_t>({128, 3});
  fuzz::checkDocument(input, options, choices.among<std::size_t>({61, 1, 7}));
  return 0;
}
