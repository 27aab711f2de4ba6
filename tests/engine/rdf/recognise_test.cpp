#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

namespace weir::testing {

using enum RdfSyntax;

TEST_CASE("Turtle that starts like XML or JSON is still Turtle") {
  check({
      {{}, "<html> <p> <o> .", "<html> <p> <o>|"},
      {{}, "<?x> <p> <o> .", "<?x> <p> <o>|"},
      {{}, "[] <p> \"o\" .", "_:anon_a1 <p> \"o\"|"},
      {{}, "{} { [] <p> <o> }", "_:anon_a1 <p> <o>|"},
      {{}, "<urn:a b> <p> <o> .", "1:7 an IRI cannot hold a space"},
  });
}

TEST_CASE("JSON reads the same whole and a document at a time") {
  const std::string first = R"({"@id": "_:a", "a:p": "}\"{\\"})";
  const std::string nameless = R"({"a:p": {"@id": "_:a"}})";
  check({
      {{}, " []", ""},
      {{}, first + "\r\n" + nameless + nameless, R"(_:a <a:p> "}"{\"|_:_n1 <a:p> _:a|_:_n2 <a:p> _:a|)"},
      {{}, R"({"a:s": {"a:p": [{"type": "uri", "value": "a:o"}]}})", "<a:s> <a:p> <a:o>|"},
      {{}, first + "\r\n\r\n{} {\"@id\": 5}", "3:12 "},
      {{}, first + "\n{\"a:p\": 1\n{", "3:1 expected ',' or '}'"},
      {{}, first + "\n{\"a:p\": \"open\n" + first, "2:9 the string is not closed"},
      {{}, first + "\n{\"a:p\": [", "2:10 "},
      {{}, first + "\n{\"a:p\": \"\xE9\"}", "2:10 the byte 0xE9"},
  });
}

TEST_CASE("a broken line of JSON is an error before the input ends") {
  for (const std::string broken : {"{\"a:p\": 1\n{", "{\"a:p\": \"open\n"}) {
    const ByteSource start = inPieces(broken, 1);
    const auto source = [&](std::span<char> buffer) {
      const std::size_t size = start(buffer);
      CHECK(size > 0);
      return size;
    };
    CHECK_THROWS_AS(readRdfBlocks(source, {}, [](Statements&& /*block*/) {}), InputError);
  }
}

TEST_CASE("other formats are refused by name") {
  check({
      {{}, "PK\x03\x04...", "0:0 this looks like a zip archive"},
      {NQuads, "BZh91AY", "0:0 this looks like bzip2"},
      {{}, "\xFD\x37zXZ", "0:0 this looks like xz"},
      {RdfXml, "\x28\xB5\x2F\xFD", "0:0 this looks like zstd"},
      {{}, "$HDT\x01", "0:0 this looks like HDT"},
      {{}, "Prefix(:=<a:>)", "0:0 this looks like OWL's functional syntax"},
      {{}, "<TriX xmlns='http://www.w3.org/2004/03/trix/trix-1/'/>", "1:1 this is TriX"},
      {{}, "<sparql xmlns='http://www.w3.org/2005/sparql-results#'/>", "1:1 this is a SPARQL result"},
      {{}, "<Ontology xmlns='http://www.w3.org/2002/07/owl#' ontologyIRI='a:'/>", "1:1 this is OWL/XML"},
      {{}, "<?xml version='1.0'?>\n<rows/>", "2:1 this is XML, but not RDF/XML"},
      {Turtle, "<?xml version='1.0'?>", "1:6 this looks like XML, but its media type or extension says otherwise"},
      {TriG, "{\n  \"@id\": \"a:s\" }", "2:3 this looks like JSON, but"},
  });
  for (const char* page : {"<!DOCTYPE html>\n<html>", "<!doctype html>", "<html><body>Not found", "<html lang='en'>"}) {
    CHECK(readWhole(page).find("this looks like HTML") != std::string::npos);
  }
  CHECK(readWhole("<rows><row>1</row></rows>\n").find("XML other than RDF/XML") != std::string::npos);
  CHECK(readWhole("a.ttl" + std::string(252, '\0') + "ustar").find("a tar archive") != std::string::npos);
  CHECK(readWhole("@prefix : <a:> .", {RdfXml}).starts_with("1:1 this looks like Turtle"));
}

TEST_CASE("of N3, only what is Turtle or TriG is read, and the rest is named") {
  const auto n3 = syntaxOfFileName("rules.n3");
  check({
      {n3, "<s> <p> 1 . <g> { <s> <p> 2 }", R"(<s> <p> "1"^^<#integer>|<s> <p> "2"^^<#integer> <g>|)"},
      {n3, "{ <a> <b> <c> } => { <d> <e> <f> } .", "1:17 '=>' belongs to N3"},
      {n3, "{ <a> <b> <c> } <= { <d> <e> <f> } .", "1:17 '<=' belongs to N3"},
      {n3, "{ ?x <b> <c> } => {} .", "1:3 a variable belongs to N3"},
      {n3, "@forAll <x> .", "1:1 @forAll belongs to N3"},
      {n3, "<a> = <b> .", "1:5 '=' belongs to N3"},
      {n3, "<a>!<b> <c> <d> .", "1:4 a path with '!' belongs to N3"},
      {n3, "<a> is <p> of <b> .", "1:5 the keyword 'is' belongs to N3"},
      {n3, "<a> <says> { <b> <c> <d> } .", "1:12 expected an object, but found '{'; N3's formulas"},
      {n3, "{ <a> <b> <c> } a <Lie> .", "1:17 expected a subject, but found 'a'; N3's formulas"},
      {n3, "{} <implies> {} .", "1:17 expected a subject, but found '.'; no dot follows a graph, and N3's formulas"},
      {{}, "<< <a> <b> <c> >> <d> <e> .", "1:1 quoted triples (RDF-star)"},
      {{}, "<a> <b> <c> {| <d> <e> |} .", "1:13 annotations (RDF-star)"},
  });
}

TEST_CASE("the media types and extensions of XML and JSON") {
  CHECK(syntaxOfMediaType("application/rdf+xml") == RdfXml);
  CHECK(syntaxOfMediaType("application/ld+json;profile=x") == JsonLd);
  CHECK(syntaxOfMediaType("application/rdf+json") == RdfJson);
  for (const char* vague : {"application/xml", "text/xml", "application/gzip"}) CHECK_FALSE(syntaxOfMediaType(vague));
  CHECK(syntaxOfFileName("a.RDF.gz") == RdfXml);
  CHECK(syntaxOfFileName("a.jsonld") == JsonLd);
  CHECK(syntaxOfFileName("a.rj") == RdfJson);
  for (const char* vague : {"a.xml", "a.json", "a.owl", "a.gz"}) CHECK_FALSE(syntaxOfFileName(vague));
}

}  // namespace weir::testing
