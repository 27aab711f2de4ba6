#include "engine/rdf/fast_lines.hpp"

#include <random>
#include <vector>

#include "engine/rdf/general_reader.hpp"
#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

namespace weir::testing {
namespace {

class LineMaker {
public:
  std::string ordinary() {
    const std::string object = below(2) == 0 ? resource() : literal();
    const std::string graph = below(2) == 0 ? resource() + space() : "";
    return resource() + space() + iri() + space() + object + space() + graph + '.' + pick({"", "", " "});
  }

  std::string mutated(std::string line) {
    for (std::size_t edits = 1 + below(2); edits > 0; --edits) {
      const std::string anyByte(1, static_cast<char>(below(256)));
      const std::string piece =
          pick({anyByte, anyByte, "",   "",      "<", ">",  "\"", "\\", "\\n", "\\u0041",      ".",
                " ",     "#",     "_:", "anon_", "@", "^^", "-",  "X",  "é",   "\xED\xA0\x80", "\xF4\x90\x80\x80"});
      line.replace(below(line.size()), below(3), piece);
    }
    return line;
  }

private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::string pick(std::initializer_list<std::string> choices) { return choices.begin()[below(choices.size())]; }
  std::string space() { return pick({" ", " ", "\t", "  "}); }
  std::string filler() {
    return std::string(below(2) == 0 ? below(4) : below(80), 'x') + pick({"", "", "é", "日/", "🌊"});
  }
  std::string iri() { return '<' + pick({"http://h/", "urn:", "a+b:"}) + filler() + '>'; }
  std::string resource() { return below(3) == 0 ? pick({"_:b1", "_:0", "_:a.b-c", "_:_"}) : iri(); }

  std::string literal() {
    const std::string text = '"' + filler() + pick({"", " <a> . #", "\t"}) + '"';
    return text + pick({"", "@en", "@de-1996", "^^" + iri(), "^^<http://www.w3.org/2001/XMLSchema#string>"});
  }

  std::mt19937 random_{20'260'131};
};

std::string readGenerally(const std::string& lines, RdfSyntax syntax) {
  return outcome([&] {
    TextInput input("   \n" + lines, "");  // Keeps a zero byte near the start from looking like UTF-16.
    BlockBuilder output;
    GeneralReader reader(input, output, syntax, {});
    for (; input.peek() != TextInput::endOfText; input.advanceLineBreak()) reader.read();
    return show(output.list());
  });
}

/// Returns whether the fast path took the line.
bool checkAgreement(const std::string& line, RdfSyntax syntax) {
  // Vectors are used only where enough text follows.
  const std::string text = line + '\n' + std::string(64, '\n');
  std::vector<Statement> portable;
  std::vector<Statement> best;
  const bool quads = syntax == RdfSyntax::NQuads;
  const std::size_t taken = readOrdinaryLines(text, 1, quads, portable, InstructionSet::Portable).bytes;
  INFO(line);
  REQUIRE(readOrdinaryLines(text, 1, quads, best).bytes == taken);
  REQUIRE(show(best) == show(portable));
  if (taken > 0) REQUIRE(show(best) == readGenerally(text.substr(0, taken), syntax));
  return taken == text.size();
}

}  // namespace

TEST_CASE("the fast path agrees with the general reader") {
  LineMaker maker;
  int mutantsTaken = 0;
  constexpr int rounds = 5'000;
  for (int round = 0; round < rounds; ++round) {
    const std::string line = maker.ordinary();
    REQUIRE(checkAgreement(line, RdfSyntax::NQuads));
    checkAgreement(line, RdfSyntax::NTriples);
    for (int i = 0; i < 4; ++i) mutantsTaken += checkAgreement(maker.mutated(line), RdfSyntax::NQuads) ? 1 : 0;
  }
  CHECK(mutantsTaken > rounds / 2);
  CHECK(mutantsTaken < rounds * 3);
}

TEST_CASE("the fast path judges each byte at each place in a vector") {
  for (int byte = 0; byte < 256; ++byte) {
    for (const std::size_t place : {0U, 29U, 30U, 31U, 32U, 61U, 62U, 63U, 64U}) {
      const std::string content = std::string(place, 'x') + static_cast<char>(byte);
      CHECK(checkAgreement("<a:" + content + "> <a:p> <a:o> .", RdfSyntax::NQuads) == isAsciiIriCharacter(byte));
      const bool plain = byte < 0x80 && byte != '"' && byte != '\\' && !isLineBreak(byte);
      CHECK(checkAgreement("<a:s> <a:p> \"" + content + "\" .", RdfSyntax::NQuads) == plain);
    }
  }
}

}  // namespace weir::testing
