#include <array>
#include <vector>

#include "engine/report/write.hpp"
#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

namespace weir::testing {
namespace {

using Triples = std::vector<std::array<std::string, 3>>;

std::string written(const Triples& triples) {
  TermTable quads(4);
  for (const auto& triple : triples) {
    for (const std::string& key : triple) quads.add(TermView(key));
    quads.add({});
    quads.endRow();
  }
  return outcome([&] {
    std::string out;
    writeQuads(out, quads, Format::RdfXml);
    return out;
  });
}

}  // namespace

TEST_CASE("RDF/XML groups a subject's triples and declares their namespaces") {
  CHECK(written({{"<a:s>", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", "<a:T>"},
                 {"<a:s>", "<a:2nd>", "_:1"},
                 {"_:1", "<b:p>", R"("x"@en)"}}) == R"(<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF
    xmlns:ns1="a:2"
    xmlns:ns2="b:"
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <rdf:Description rdf:about="a:s">
    <rdf:type rdf:resource="a:T"/>
    <ns1:nd rdf:nodeID="b1"/>
  </rdf:Description>
  <rdf:Description rdf:nodeID="b1">
    <ns2:p xml:lang="en">x</ns2:p>
  </rdf:Description>
</rdf:RDF>
)");
}

TEST_CASE("RDF/XML reads back as the same triples") {
  CHECK(readWhole(written({})).empty());
  for (const std::string object : {"\" <a>&amp;]]>\"\r\n\t\"", R"("")", R"(""@fr)", R"(""^^<a:t>)", "<>", "<a:?x&y>"}) {
    CHECK(readWhole(written({{"<>", "<a:?b&é.1>", object}})) == "<> <a:?b&é.1> " + object + '|');
  }
  CHECK(readWhole(written({{"<s>", "<a:p>", R"("<b/>"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral>)"}})) ==
        R"(<s> <a:p> "<b/>"^^<#XMLLiteral>|)");
}

TEST_CASE("what RDF/XML cannot express is an error") {
  for (const std::string predicate : {"<a:1>", "<http://a/>", "<level>", "<http://www.w3.org/2000/xmlns/a>",
                                      "<http://www.w3.org/1999/02/22-rdf-syntax-ns#li>"}) {
    CHECK(
        written({{"<a:s>", predicate, "<a:o>"}}).starts_with("0:0 RDF/XML cannot express the predicate " + predicate));
  }
  CHECK(written({{"<a:s>", "<a:p>", "\"\x07\""}}).starts_with("0:0 the result holds the character U+0007"));
}

}  // namespace weir::testing
