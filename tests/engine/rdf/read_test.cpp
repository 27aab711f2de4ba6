#include <vector>

#include "engine/rdf/encoding.hpp"
#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

namespace weir::testing {
namespace {

using namespace std::string_literals;
using enum RdfSyntax;

std::vector<std::uint64_t> linesOf(const std::string& text) {
  std::vector<std::uint64_t> lines;
  readRdfBlocks(inPieces(text, 1), {}, [&](Statements&& block) {
    for (const Statement& statement : block.list) lines.push_back(statement.line);
  });
  std::vector<std::uint64_t> whole;
  const Statements all = readRdf(text, {});
  whole.reserve(all.list.size());
  for (const Statement& statement : all.list) whole.push_back(statement.line);
  CHECK(whole == lines);
  return lines;
}

}  // namespace

TEST_CASE("terms become their keys") {
  check({
      {Turtle, "", ""},
      {Turtle, "<s> a <C>; <p> true, -1, +.5, 1.e3, 2E-1 .",
       R"(<s> <#type> <C>|<s> <p> "true"^^<#boolean>|<s> <p> "-1"^^<#integer>|<s> <p> "+.5"^^<#decimal>|)"
       R"(<s> <p> "1.e3"^^<#double>|<s> <p> "2E-1"^^<#double>|)"},
      {Turtle, R"(<s> <p> 'a\tb\u00E9\U0001F30A"' @EN-gb .)", "<s> <p> \"a\tbé🌊\"\"@en-gb|"},
      {Turtle, "prefix x: <http://www.w3.org/2001/XMLSchema#> <s> <p> 'a' ^^ x:string .", R"(<s> <p> "a"|)"},
      {NQuads, "<a:s> <a:p> \"a\"^^<http://www.w3.org/2001/XMLSchema#string> .\n", R"(<a:s> <a:p> "a"|)"},
      {Turtle, R"(@prefix é: <a:> . é:a.b é:c\/d é:%20:e.)", "<a:a.b> <a:c/d> <a:%20:e>|"},
      {Turtle, "<s> <p> [ <q> (<o>) ], () .",
       "<s> <p> _:anon_b1|_:anon_b1 <q> _:anon_b2|_:anon_b2 <#first> <o>|_:anon_b2 <#rest> <#nil>|<s> <p> <#nil>|"},
      {TriG, "GRAPH <g> { <s> <p> <o>; } { <s> <p> <d> } [] { <s> <p> <b> . }",
       "<s> <p> <o> <g>|<s> <p> <d>|<s> <p> <b> _:anon_a1|"},
      {Turtle, "<s> <p> '''a\r\nb\rc\\r\r\n''' .", "<s> <p> \"a\nb\rc\r\n\"|"},
      {Turtle, "<s> <p>\r\n'''a\r\nb''' .", "<s> <p> \"a\nb\"|"},
      {Turtle, "<s> <p>\r'''a\rb''' .", "<s> <p> \"a\nb\"|"},
      {Turtle, "<s> <p>\n'''a\r\nb''' .", "<s> <p> \"a\r\nb\"|"},
      {{}, "<a:s> <a:p> _:o .\n<s> <p> '''a\r\nb''' .", "<a:s> <a:p> _:o|<s> <p> \"a\r\nb\"|"},
  });
  CHECK(readWhole("<s> <#p> <../o> .", {Turtle, "", "http://h/a/b"}) ==
        "<http://h/a/s> <http://h/a/b#p> <http://h/o>|");
}

TEST_CASE("none of Serd's faults shows") {
  check({
      {Turtle, "<s> <p> 42.", R"(<s> <p> "42"^^<#integer>|)"},
      {Turtle, R"(<s> <p> """a"\nb""" .)", "<s> <p> \"a\"\nb\"|"},
      {Turtle, "_:b1 <p> _:B1, [] .", "_:b1 <p> _:B1|_:b1 <p> _:anon_a1|"},
      {Turtle, "_:anon_a1 <p> [], _:anon__a1 .", "_:anon__a1 <p> _:anon_a1|_:anon__a1 <p> _:anon___a1|"},
      {{}, "_:anon_a1 <a:p> <a:o> .\n_:anon_a1 <p> [] .", "_:anon__a1 <a:p> <a:o>|_:anon__a1 <p> _:anon_a1|"},
      {TriG, "[ <p> <a> ] . [ <p> <b> ] <q> <c> . <g> { [ <p> <d> ] . }",
       "_:anon_b1 <p> <a>|_:anon_b2 <p> <b>|_:anon_b2 <q> <c>|_:anon_b3 <p> <d> <g>|"},
      {TriG, "<g> { } GRAPH _:h {} {}", "<g>|_:h|"},
      {Turtle, "@base <http://h/a/> . <b/../c/./d> <p> <o> .", "<http://h/a/c/d> <http://h/a/p> <http://h/a/o>|"},
      {TriG, "@prefix true: <t:> . <graph> <p> true:x . _:base <p> <o> .", "<graph> <p> <t:x>|_:base <p> <o>|"},
      {NQuads, "<a:s> <a:p> <a:o> _:g.", "<a:s> <a:p> <a:o> _:g|"},
      {Turtle, "<s> <p> 'a\0b' . <s> <p> <o> ."s, "<s> <p> \"a\0b\"|<s> <p> <o>|"s},
      {Turtle, "<s> <p> <o> .\0 <s> <p> <o> ."s, "1:14 unexpected character U+0000"},
      {Turtle, "<s> <p> 'é\xC3(' .", "1:11 the byte 0xC3 is not valid UTF-8"},
      {NTriples, "<a:s> <a:p> \"\xED\xA0\x80\" .\n", "1:14 the byte 0xED is not valid UTF-8"},
      {NTriples, "<a:s> <a:p> <a:\xC0\xAF> .\n", "1:16 the byte 0xC0 is not valid UTF-8"},
      {Turtle, "# caf\xE9\n", "1:6 the byte 0xE9 is not valid UTF-8"},
      {Turtle, R"(<s> <p> "\uD800" .)", "1:10 this escape is a surrogate"},
      {Turtle, "<s> <p> " + repeated("[<p>", 20'000), "1:521 expected at most 128 levels of nesting"},
      {Turtle, "<s> <p> " + repeated("(", 20'000), "1:137 expected at most 128 levels of nesting"},
  });
  CHECK(readRdf("<s> <p> " + repeated("[<p>", 128) + "1" + repeated("]", 128) + ".", {}).list.size() == 129);
}

TEST_CASE("errors name the place and the cause") {
  check({
      {Turtle, "<é> <p>\r\n\t<ü>, ex:o .", "2:7 the prefix 'ex:' is not declared"},
      {Turtle, "<s> <p> '1'^^xsd:int .", "1:14 the prefix 'xsd:' is not declared"},
      {Turtle, "<s> <p> http://h/o .", "1:9 the prefix 'http:' is not declared; a full IRI needs angle brackets"},
      {Turtle, "<s> <p> 'x' # no dot\n\n", "1:12 expected ',', ';' or '.', but found the end of the text"},
      {Turtle, "<s> 'x' # comment\n<o> .", "1:5 expected a predicate, but found ''x''"},
      {Turtle, "<s> <p> .", "1:9 expected an object, but found '.'"},
      {Turtle, "<s> <p> [ <q> 1 .", "1:17 expected ',', ';' or ']', but found '.'"},
      {Turtle, "<s> <p> '''a\nb''', \"c\n", "2:7 this string has no closing quote"},
      {Turtle, "<s> <p> <a b> .", "1:11 an IRI cannot hold a space"},
      {Turtle, R"(<s> <p> <a\u0022> .)", "1:11 an IRI cannot hold the character '\"'"},
      {Turtle, R"(<s> <p> "C:\data" .)", "1:12 unknown escape"},
      {Turtle, "<s> <p> warm .", "1:9 unexpected word 'warm'"},
      {Turtle, "<s> <p> “a” .", "1:9 unexpected character '“' (U+201C); strings take straight quotes"},
      {Turtle, "@prefix : <a:>\n:s :p :o .", "1:15 expected '.' to end the declaration"},
      {Turtle, "<g> { <s> <p> <o> }", "1:5 expected a predicate, but found '{'; Turtle has no graphs"},
      {Turtle, "<< <s> <p> <o> >> <q> 1 .", "1:1 quoted triples (RDF-star) are not supported"},
      {TriG, "<g> { <s> <p> <o> .", "1:20 expected a subject or '}', but found the end of the text"},
      {NTriples, "<a:s> <a:p> <a:o> <a:g> .\n", "1:19 expected '.', but found <a:g>; N-Triples has no graphs"},
      {NTriples, "<a:s> <a:p> <a:o> .\n<a:s> <p> <a:o> .\n", "2:7 the IRI <p> is relative"},
      {NQuads, "<a:s> <a:p>\n<a:o> .\n", "1:12 expected an object, but found the end of the line"},
      {NQuads, "<a:s> <a:p> 1 .\n", "1:13 unexpected character '1'; N-Quads has only"},
      {Turtle, repeated("<é> <p> 1 . ", 30'000) + "?", "1:360001 unexpected character '?'"},
  });
  CHECK_THAT(readWhole("@prefix : <" + std::string(1 << 20, 'x') + "> . :s :p " + repeated(":o,", 200) + ":o ."),
             Catch::Matchers::StartsWith("1:") && Catch::Matchers::EndsWith("times as long; use shorter ones"));
  try {
    readRdf("<s> <p> 1 .\n<é>\t<p> ; <q> 2 .\n", {});
    FAIL("no error");
  } catch (const InputError& error) {
    CHECK(error.excerpt() == "<é> <p> ; <q> 2 .\n        ^");
  }
}

TEST_CASE("with no declared syntax, the bytes tell it") {
  const std::string triples = repeated("<a:s> <a:p> <a:o> .\n", 15'000);
  const std::string shown = repeated("<a:s> <a:p> <a:o>|", 15'000);
  check({
      {{}, triples + "<a:s> <a:p> <a:o> <a:g> .", shown + "<a:s> <a:p> <a:o> <a:g>|"},
      {{}, triples + "<a:g> { <a:s> <a:p> <a:o> }", shown + "<a:s> <a:p> <a:o> <a:g>|"},
      {{}, "<a:s> <a:p> <a:o> . <a:s> <a:p> <a:q> .\n", "<a:s> <a:p> <a:o>|<a:s> <a:p> <a:q>|"},
      {{}, "# first\n<a:s> <a:p> <a:o>\n  .", "<a:s> <a:p> <a:o>|"},
      {{}, "<a:s> <a:p> <a:o> <a:g>\n", "1:24 expected '.', but found the end of the line"},
      {{}, "<s> <p> <o> <g> .\n", "1:13 expected ',', ';' or '.', but found <g>; only N-Quads takes a fourth term"},
  });
}

TEST_CASE("statements know their lines, whatever ends them") {
  const std::vector<std::uint64_t> expected{1, 3, 5};
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    const auto lines = [&](std::initializer_list<std::string_view> parts) {
      std::string text;
      for (const std::string_view part : parts) text.append(part).append(end);
      return linesOf(text);
    };
    CHECK(lines({"<a:s> <a:p> _:a .", "", "<a:s> <a:p> \"\\n\" .", "# c", "<a:s> <a:p> _:c ."}) == expected);
    CHECK(lines({"<s> <p> '''a", "b''',", "2 ;", "# c", "<q> 3 ."}) == expected);
  }
}

TEST_CASE("every encoding gives the same statements") {
  const std::u32string text = U"<a:s> <a:p> \"é🌊\" .\r\n<a:s> <a:p> 'ü' .";
  const std::string expected = R"(<a:s> <a:p> "é🌊"|<a:s> <a:p> "ü"|)";
  for (const int unitSize : {2, 4}) {
    for (const bool bigEndian : {false, true}) {
      check({{{}, encoded(U"\uFEFF" + text, unitSize, bigEndian), expected},
             {{}, encoded(text, unitSize, bigEndian), expected}});
    }
  }
  check({
      {{}, "\xEF\xBB\xBF<a:s> <a:p> _:a .\n\xEF\xBB\xBF<a:s> <a:p> _:b .\n", "<a:s> <a:p> _:a|<a:s> <a:p> _:b|"},
      {{}, encoded(U"\uFEFF\n<s> <p> '\xDC00' .", 2, false), "2:10 the bytes here are not valid UTF-16LE"},
      {{}, encoded(U"\uFEFF<s> <p> 1 .", 2, true) + "x", "1:12 the bytes here are not valid UTF-16BE"},
  });
  CHECK(readWhole("<s> <p> '\xE9\x80' .", {{}, "Windows-1252"}) == "<s> <p> \"é€\"|");
  CHECK(readWhole("\xEF\xBB\xBF<s> <p> 'é' .", {{}, "latin1"}) == "<s> <p> \"é\"|");
  CHECK(readWhole("<s> <p> 1 .", {{}, "klingon"}).starts_with("0:0 the charset \"klingon\" is unknown"));
  CHECK(readWhole("<s> <p> 1 .", {{}, "latin1//IGNORE"}).starts_with("0:0 the charset"));

  CHECK(decodeText("").empty());
  CHECK(decodeText("\xEF\xBB\xBFé\r\n") == "é\r\n");
  CHECK(decodeText(encoded(U"\uFEFF" + std::u32string(200'000, U'€'), 2, false)) == repeated("€", 200'000));
  CHECK(outcome([] { return decodeText("a\r\né\xE9"); }).starts_with("2:2 the byte 0xE9 is not valid UTF-8"));
}

TEST_CASE("blocks are handed over before the source is asked again") {
  for (const std::string line : {"<a:s> <a:p> <a:o> <a:g> .\n", "<g> { <s> <p> 1 }\n", "<s> <p> 'x' .\r"}) {
    std::size_t sent = 0;
    std::size_t received = 0;
    ByteSource rest = inPieces("", 0);
    const auto source = [&](std::span<char> buffer) {
      if (const std::size_t size = rest(buffer); size > 0) return size;
      CHECK(received == sent);
      if (sent == 3) return std::size_t{0};
      ++sent;
      rest = inPieces(line, line.size());
      return rest(buffer);
    };
    readRdfBlocks(source, {}, [&](Statements&& block) { received += block.list.size(); });
    CHECK(received == 3);
  }
}

TEST_CASE("blocks stay small and valid, also within one long statement") {
  const std::string longText(600'000, 'x');
  const std::string text = "<s> <p> '" + longText + "'" + repeated(", 'twenty characters'", 100'000) + '.';
  std::vector<Statements> blocks;
  readRdfBlocks(inPieces(text, text.size()), {}, [&](Statements&& block) { blocks.push_back(std::move(block)); });
  CHECK(blocks.size() > 5);
  CHECK(blocks.front().list.front().object.text() == longText);
  blocks.erase(blocks.begin());
  for (const Statements& block : blocks) {
    CHECK(block.storageBytes < 500'000);
    CHECK(show(std::span(block.list).last(1)) == "<s> <p> \"twenty characters\"|");
  }
}

TEST_CASE("what a sink throws comes out unchanged") {
  for (const std::string text : {"<s> <p> 1 . <s> <p> 2 .", "<a:s> <a:p> <a:o> .\n<a:s> <a:p> <a:o> .\n"}) {
    int calls = 0;
    const auto sink = [&](Statements&& /*block*/) { throw InputError("call " + std::to_string(++calls)); };
    CHECK_THROWS_WITH(readRdfBlocks(inPieces(text, 1), {Turtle}, sink), "call 1");
    CHECK_THROWS_WITH(readRdfBlocks(inPieces(text, 1), {}, sink), "call 2");
  }
}

TEST_CASE("media types and extensions name a syntax") {
  CHECK(syntaxOfMediaType(" Text/Turtle ; charset=UTF-8") == Turtle);
  CHECK(syntaxOfMediaType("application/x-trig") == TriG);
  CHECK(syntaxOfMediaType("application/n-triples") == NTriples);
  CHECK(syntaxOfMediaType("text/x-nquads") == NQuads);
  for (const char* vague : {"", "text/plain;charset=x", "application/json", "application/octet-stream",
                            "application/x-www-form-urlencoded"}) {
    CHECK_FALSE(syntaxOfMediaType(vague));
  }
  CHECK(outcome([] {
          return std::to_string(syntaxOfMediaType("image/png").has_value());
        }).starts_with("0:0 Weir does not read image/png"));
  CHECK(syntaxOfFileName("a.nq/B.TTL") == Turtle);
  CHECK(syntaxOfFileName("b.nq.gz") == NQuads);
  CHECK_FALSE(syntaxOfFileName("b.txt"));
}

}  // namespace weir::testing
