#include <random>
#include <vector>

#include "engine/stream/element_splitter.hpp"
#include "tests/engine/rdf/reading.hpp"
#include "tests/support/catch.hpp"

namespace weir::testing {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

/// Each element as name(metadata){triples}, with only the objects' text.
std::string describe(const Message& message) {
  std::string text;
  for (const Element& element : message.elements) {
    text.append(element.name.text()).append("(");
    for (const Statement& statement : element.metadata) text += statement.object.text();
    text += "){";
    for (const Statement& statement : element.triples) text += statement.object.text();
    text += "}";
  }
  return text;
}

std::string split(const std::string& text, std::size_t pieceSize) {
  std::vector<Message> messages;
  ElementSplitter splitter([&](Message&& message) { messages.push_back(std::move(message)); });
  readRdfBlocks(inPieces(text, pieceSize), {}, [&](Statements&& block) { splitter.push(std::move(block)); });
  splitter.finish();
  std::string described;
  for (const Message& message : messages) described += describe(message);
  return described;
}

Statements withPrefixes(const std::string& text) {
  return readRdf("PREFIX prov: <http://www.w3.org/ns/prov#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> " + text,
                 {});
}

std::string timeOf(const std::string& text, std::string_view predicate = {}, std::optional<Instant> given = {}) {
  return outcome([&] {
    const auto time = ownTime(makeMessage(withPrefixes(text)).elements.at(0), TermView(predicate), given);
    return time ? std::to_string(time->time_since_epoch().count() / 1'000'000) : "none";
  });
}

}  // namespace

TEST_CASE("a message's statements may come in any order") {
  for (const auto& [text, expected] : Pairs{
           {"", ""},
           {"<s> <p> 1 . <t> <p> 2 .", "(){12}"},
           {"<a> <t> 1 . <a> { <s> <p> 2 } <b> { <s> <p> 3 } <b> <t> 4 .", "a(1){2}b(4){3}"},
           {"<a> <t> 1 . <a> { <s> <p> 2 } <a> <t> 3 . <a> { <s> <p> 4 }", "a(13){24}"},
           {"<b> <t> 1 . <a> <t> 2 . <a> { <s> <p> 3 } <b> { <s> <p> 4 }", "b(1){4}a(2){3}"},
           {"<a> { <s> <p> 1 } <b> { <s> <p> 2 } <a> { <s> <p> 3, 1 }", "a(){13}b(){2}"},
           {"<s> <p> 1 . <a> { <a> <p> 2 } <s> <p> 3, 1 . <a> <t> 4 .", "(){13}a(4){2}"},
           {"<a> <t> 1, 1 . <a> {} _:b {} _:b { <s> <p> 2 }", "a(1){}b(){2}"},
           {"<a> { <s> <p> 1 . <s> <q> 1 . <t> <p> 1 . <s> <p> 1 }", "a(){111}"},
           {"<a> {} <a> { <s> <p> " + repeated("3, 1, 3, ", 20) + "2 }", "a(){312}"},
       }) {
    INFO(text);
    CHECK(describe(makeMessage(readRdf(text, {}))) == expected);
  }
  const Message message = makeMessage(readRdf("\n<b> <t> 1 .\n<a> {}\n<b> { <s> <p> 2 }", {}));
  CHECK(message.elements.at(0).line == 2);
  CHECK(message.elements.at(1).line == 3);
}

TEST_CASE("an element's own time is the first of four that exists") {
  const Instant given(std::chrono::milliseconds(9));
  const std::string second = "'1970-01-01T00:00:01Z'^^xsd:dateTime";
  CHECK(timeOf("<g> prov:generatedAtTime 1, 3, 2 . <g> { <s> prov:generatedAtTime 7 }", {}, given) == "3");
  CHECK(timeOf("<g> { <s> prov:generatedAtTime 7, 5 }", {}, given) == "7");
  CHECK(timeOf("<g> prov:generatedAtTime 1 . <g> { <s> <at> 4, 6, 5 }", "<at>") == "6");
  CHECK(timeOf("<s> <at> 4 .", "<at>", given) == "4");
  CHECK(timeOf("<g> <x> " + second + "; <y> " + second + ". <g> {}", {}, given) == "9");
  CHECK(timeOf("<g> <x> " + second + ", " + second + "; <y> 5 . <g> {}") == "1000");
  CHECK(timeOf("<g> <x> " + second + ". <g> {}", "<at>") == "none");
  CHECK(timeOf("<g> { <s> <x> " + second + "}") == "none");
  CHECK(timeOf("<g> <x> " + second + "; <y> " + second + ". <g> {}")
            .starts_with("1:0 the element <g> has several times, under <x>, <y>;"));
  CHECK(timeOf("<g> {}\n<g> prov:generatedAtTime '03/04/2026' .").starts_with("2:0 \"03/04/2026\" is not a time"));
}

TEST_CASE("times have many spellings") {
  for (const auto& [term, expected] : Pairs{
           {"'2026-01-31T09:30:00Z'^^xsd:dateTime", "2026-01-31T09:30:00Z"},
           {"'2026-01-31T09:30:00.250+01:00'^^xsd:dateTimeStamp", "2026-01-31T08:30:00.25Z"},
           {"' 2026-01-31 09:30:00-0530 '^^xsd:dateTime", "2026-01-31T15:00:00Z"},
           {"'2024-02-29'^^xsd:date", "2024-02-29T00:00:00Z"},
           {"'2026-01-01+02:00'^^xsd:date", "2025-12-31T22:00:00Z"},
           {"'2026-12-31T24:00:00'", "2027-01-01T00:00:00Z"},
           {"'2026-01-31 09:30:00.1234567899'", "2026-01-31T09:30:00.123456789Z"},
           {"+1500", "1970-01-01T00:00:01.5Z"},
           {"'-1'^^xsd:long", "1969-12-31T23:59:59.999Z"},
           {"'2262-04-11T23:47:16.854775807Z'", "2262-04-11T23:47:16.854775807Z"},
           {"'1677-09-21T00:12:43.145224192Z'", "1677-09-21T00:12:43.145224192Z"},
           {"'2262-04-11T23:47:16.854775808Z'", "is out of range"},
           {"'-0044-03-15'", "is out of range"},
           {"'120000-01-01'", "is out of range"},
           {"1769851800000000", "is out of range"},
           {"99999999999999999999", "is out of range"},
           {"'2026-02-29'", "no such date"},
           {"'2026-01-31T24:00:01'", "no such date"},
           {"'2026-01-31T09:60:00'", "no such date"},
           {"'2026-01-31T09:30:00+14:01'", "no such date"},
           {"'2026-01-31T09:30'", "write it like"},
           {"'2026-01-31T09:30:00.Z'", "write it like"},
           {"'2026-01-31T09:30:00 01:00'", "write it like"},
           {"'2026'", "write it like"},
           {"'2026-01-31'@en", "write it like"},
           {"''^^xsd:integer", "write it like"},
           {"1.5", "write it like"},
           {"<now>", "write it like"},
       }) {
    const Statements statements = withPrefixes("<s> <p> " + term + " .");
    const TermView object = statements.list.at(0).object;
    const std::string result = outcome([&] { return formatInstant(instantOf(object)); });
    INFO(term << " gives " << result);
    CHECK((expected.ends_with('Z') ? result == expected : result.find(expected) != std::string::npos));
    CHECK((expected.ends_with('Z') || result.find(object.key()) != std::string::npos));
  }
  CHECK(formatInstant(parseInstant("2026-01-31T09:30:00 01:00")) == "2026-01-31T08:30:00Z");
  CHECK(formatInstant(parseInstant("-1000")) == "1969-12-31T23:59:59Z");
  CHECK_THROWS_AS(parseInstant("2026-01-31 09:30"), InputError);
  CHECK_THROWS_AS(parseInstant(""), InputError);

  std::mt19937_64 random(7);
  for (int i = 0; i < 2'000; ++i) {
    const Instant instant{Duration(static_cast<std::int64_t>(random()))};
    REQUIRE(parseInstant(formatInstant(instant)).time_since_epoch().count() == instant.time_since_epoch().count());
  }
}

TEST_CASE("a long document is split into runs") {
  for (const auto& [text, expected] : Pairs{
           {"", ""},
           {"<a> <t> 1 . <a> { <s> <p> 2, 2 } <a> <t> 3 . <b> {} <a> { <s> <p> 4 }", "a(13){2}b(){}a(){4}"},
           {"<s> <p> 1 . <t> <p> 2 . <a> <t> 3, 4 . <a> { <s> <p> 5 } <s> <p> 6 . <a> <t> 7 .", "(){12}a(34){5}(){67}"},
       }) {
    for (std::size_t pieceSize = 1; pieceSize <= text.size() + 1; ++pieceSize)
      REQUIRE(split(text, pieceSize) == expected);
  }
}

TEST_CASE("where blocks are cut makes no difference") {
  std::mt19937 random(11);
  const auto name = [&] { return "<n:" + std::to_string(random() % 3) + "> "; };
  for (int round = 0; round < 300; ++round) {
    std::string text;
    for (int i = 0; i < 20; ++i) {
      text.append(name()).append("<a:p> \"").append(std::to_string(random() % 5)).append("\" ");
      text.append(random() % 3 == 0 ? name() : "").append(".\n");
    }
    INFO(text);
    const std::string expected = describe(makeMessageOfRuns(readRdf(text, {})));
    for (const std::size_t pieceSize : {1U, 50U, 90U, 200U}) REQUIRE(split(text, pieceSize) == expected);
  }
}

TEST_CASE("an unfinished element keeps no block alive") {
  std::string described;
  ElementSplitter splitter([&](Message&& message) { described += describe(message); });
  for (const char* text : {"<a> { <s> <p> 1 } <b> { <s> <p> 2 }", "<b> { <s> <p> 3 }", "<b> { <s> <p> 4 } <c> {}"}) {
    Statements block = readRdf(text, {});
    const std::weak_ptr<const void> memory = block.storage.at(0);
    splitter.push(Statements(std::move(block)));
    CHECK(memory.expired());
  }
  CHECK(described == "a(){1}b(){234}");
}

}  // namespace weir::testing
