#include <random>
#include <set>

#include "tests/engine/mapping/mapped.hpp"

namespace weir::testing {
namespace {

using Catch::Matchers::StartsWith;

constexpr const char* plain = "CONSTRUCT { :s :v ?v } {}";

std::string fromJson(const std::string& query, const std::string& json, const std::string& more = "") {
  return mapped(byTemplate(query, more), doubleQuoted(json));
}

std::string byContext(const std::string& settings, const std::string& json) {
  return mapped(mapping::readSettings(doubleQuoted(settings)), doubleQuoted(json));
}

std::string refusalOf(const std::string& query) {
  return outcome([&] {
    Mapping({query}, {}).check();
    return std::string();
  });
}

}  // namespace

TEST_CASE("objects, arrays and lines of JSON give one element for each object, with JSON's types") {
  CHECK(fromJson(plain, "{'v': 1}\n[{'V': 2.50}, {'v': 1e2}]{'v': true}{'v': '1'}{'v': null}") ==
        "<u:s> <u:v> \"1\"^^<#integer>|\n<u:s> <u:v> \"2.50\"^^<#decimal>|\n<u:s> <u:v> \"1e2\"^^<#double>|\n"
        "<u:s> <u:v> \"true\"^^<#boolean>|\n<u:s> <u:v> \"1\"|\n");
  CHECK(fromJson(plain, "[]").empty());
  CHECK(fromJson(plain, "[{'v': 1},\n 2]") == "2:2 a record is a JSON object, not 2");
  CHECK_THAT(fromJson(plain, "{v: 1}"), StartsWith("1:2 expected a key"));
  CHECK(fromJson(plain, "{'w': 1}\n{}") ==
        "line 1: the record has no field 'v', so the triples that need it are left out\n");
}

TEST_CASE("a nested value is named by its path, and an exact name wins") {
  CHECK(
      fromJson("CONSTRUCT { :s :v ?sensor_id, ?at_1, ?t, ?T } {}",
               "{'sensor': {'id': 'a', 'at': [0, 1]}, 'at': ['x', 'y'], 'T': 'upper', 't': 'lower', 'meta': {'ts': 5}}",
               "'time': 'meta.ts', 'timeUnit': 's'") ==
      "1970-01-01T00:00:05Z <u:s> <u:v> \"a\"|<u:s> <u:v> \"y\"|<u:s> <u:v> \"lower\"|<u:s> <u:v> \"upper\"|\n");
  CHECK(fromJson(plain, "{'V': 'a', 'v-': 'b', 'v': 'c'}") == "<u:s> <u:v> \"c\"|\n");
  CHECK_THAT(fromJson(plain, "{'V': 1, 'v-': 2}"), StartsWith("1:16 two keys could be the field 'v'"));
  CHECK(fromJson(plain, "{'v': [1]}") == "1:1 the field 'v' is an object or an array; name a part of it, as in ?v_0");
}

TEST_CASE("BIND and FILTER work on the fields") {
  CHECK(fromJson("CONSTRUCT { ?s :v ?v ; :row ?ROWNUM } { FILTER(?v > 2) BIND(?v * 2 AS ?v) BIND(IRI(CONCAT('u:', "
                 "?id)) AS ?s) }",
                 "{'id': 'a', 'v': 1}{'id': 'b', 'v': 2}") ==
        "<u:b> <u:v> \"4\"^^<#integer>|<u:b> <u:row> \"2\"^^<#integer>|\n");
  CHECK(fromJson("CONSTRUCT { :s :v ?v } { BIND(CONCAT(?day, ' ', ?hour, '+01:00') AS ?time) }",
                 "{'day': '31.01.2026', 'hour': '10:30', 'v': 'x'}") == "2026-01-31T09:30:00Z <u:s> <u:v> \"x\"|\n");
}

TEST_CASE("a value that the template cannot use is an error, unless the template allows for it") {
  const std::string records = "{'v': 'n/a', 'kind': 'x'}{'v': '3', 'kind': 'y'}{'v': null, 'kind': 'y'}";
  const auto with = [&](const std::string& where) {
    return fromJson("CONSTRUCT { :s :v ?n } { " + where + " }", records);
  };
  const std::string cast = "BIND(xsd:integer(?v) AS ?n) ";
  const std::string three = "<u:s> <u:v> \"3\"^^<#integer>|\n";
  CHECK_THAT(with(cast), StartsWith("1:1 the BIND of ?n on line 1 of the template has no value for ?v = \"n/a\""));
  CHECK_THAT(with(cast + "BIND(?n + 1 AS ?m) FILTER(?m > 0)"), StartsWith("1:1 the BIND of ?n"));
  CHECK_THAT(with("FILTER(?v > 2) BIND(1 AS ?n)"), StartsWith("1:1 the FILTER on line 1"));
  CHECK_THAT(with(cast), Catch::Matchers::EndsWith("; that is no xsd:integer"));
  CHECK(with(cast + "FILTER(BOUND(?n))") == three);
  CHECK(with(cast + "FILTER(?kind = 'y')") == three);
  CHECK(with("BIND(COALESCE(xsd:integer(?v), ?nothing) AS ?n)") == three);
  CHECK_THAT(fromJson("CONSTRUCT { ?v :p 1 } {}", "{'v': 'a'}"),
             StartsWith("1:1 \"a\" cannot be the subject on line 1"));
}

TEST_CASE("each record has blank nodes and random values of its own, however long the document") {
  const Mapping mapping(
      byTemplate("CONSTRUCT { _:a :v ?u . _:a :w ?w } { BIND(UUID() AS ?u) BIND(CONCAT('x', ?v) AS ?w) }"), {});
  constexpr std::size_t rows = 5'000;  // Enough for the dictionary to be swept.
  const Statements statements = mapping.read("v\n" + repeated("y\n", rows), {});
  REQUIRE(statements.list.size() == 2 * rows);
  std::set<TermView> terms;
  for (const Statement& statement : statements.list) terms.insert({statement.subject, statement.object});
  CHECK(terms.size() == 2 * rows + 1);
  CHECK(statements.list.back().object.key() == "\"xy\"");
}

TEST_CASE("the topic is a variable, for which a field stands in where there is none") {
  const mapping::Settings settings = byTemplate("CONSTRUCT { :s :t ?topic ; :v ?v } {}");
  const std::string expected = "<u:s> <u:t> \"plant/7\"|<u:s> <u:v> \"a\"|\n";
  CHECK(mapped(settings, R"({"v": "a", "topic": "forged"})", {.topic = "plant/7"}) == expected);
  CHECK(mapped(settings, "v\na", {.topic = "plant/7"}) == expected);
  CHECK(mapped(settings, "v,topic\na,plant/7") == expected);
}

TEST_CASE("the time's field is needed only if the mapping names it, and outranks a time predicate") {
  CHECK(fromJson(plain, "{'v': 'a', 'time': 'noon'}", "'time': null") == "<u:s> <u:v> \"a\"|\n");
  CHECK(fromJson(plain, "{'v': 'a'}", "'time': 'ts'") == "1:1 the record has no time in its field 'ts'");
  const Message message = makeMessage(Mapping(byTemplate(plain), {}).read("time,v\n2026-01-31,a", {}));
  CHECK(ownTime(message.elements.at(0), TermView("<u:when>"), std::nullopt) == parseInstant("2026-01-31"));
}

TEST_CASE("a context maps nested JSON, and warns only of keys that it does not know") {
  const std::string settings =
      "{'context': {'@base': 'u:/', 'id': '@id', 'v': 'u:v', 'in': {'@id': 'u:in', '@context': "
      "{'@language': 'en'}}, 'rssi': null}, 'time': 'ts'}";
  CHECK(byContext(settings,
                  "[{'id': 'a', 'ts': 1769851800000, 'rssi': -70, 'in': {'v': 'x'}},\n"
                  "{'id': 'b', 'ts': '2026-01-31 09:31', 'v': 2, 'new': 1}]") ==
        "2026-01-31T09:30:00Z <u:/a> <u:in> _:_n1|_:_n1 <u:v> \"x\"@en|\n"
        "2026-01-31T09:31:00Z <u:/b> <u:v> \"2\"^^<#integer>|\n"
        "line 2: the key \"new\" maps to no IRI, and is dropped with all it holds\n");
  CHECK_THAT(byContext(settings, "{'ts': '2026-01-31', 'in': {'@graph': {'v': 1}}}"),
             StartsWith("1:1 a record is one element"));
  CHECK_THAT(byContext(settings, "ts,v\n1,2"), Catch::Matchers::EndsWith("CSV needs a template"));
  CHECK_THAT(byContext("{'context': {'v': 1}}", "{'v': 1}"), StartsWith("0:0 in the context: invalid term definition"));
}

TEST_CASE("a record gives what it would as JSON-LD with the context in it") {
  const std::string start =
      GENERATE("'@base': 'http://u/a/b?c#d'", "'@base': 'urn:a', '@vocab': 'v:', '@language': 'en'", "'@vocab': 'v:'",
               "'x': 'u:x'");
  const std::string context =
      "{" + start +
      ", 'id': '@id', 'id2': '@id', 'type': '@type', 'p': 'u:p/', 'v': 'u:v', 'in': {'@id': 'u:in', '@type': '@id'}, "
      "'word': {'@id': 'u:w', '@type': '@vocab'}, 'n': {'@id': 'u:n', '@type': 'u:t'}, 'r': {'@reverse': 'u:r', "
      "'@type': '@id'}, "
      "'l': {'@id': 'u:l', '@container': '@list'}, 'j': {'@id': 'u:j', '@type': '@json'}, 'b': '_:b', 'T': {'@id': "
      "'u:T', "
      "'@context': {'v': 'u:other'}}}";
  const std::vector<std::string> keys{"id", "id2", "type", "v", "in",  "word", "n",     "r",
                                      "l",  "j",   "b",    "T", "p:q", "new",  "@index"};
  const std::vector<std::string> values{"'a-1'",  "'../a'", "'p:x'", "'_:n'", "'a b'", "''",   "'T'",
                                        "'@odd'", "2.5",    "7",     "true",  "null",  "['x']"};
  const Mapping mapping(mapping::readSettings(doubleQuoted("{'context': " + context + "}")), {});
  const auto triplesOf = [](Statements statements) {
    for (Statement& statement : statements.list) statement.graph = {};
    return show(statements.list) + std::to_string(statements.warnings.size());
  };
  const auto withoutPlace = [](const std::string& text) {
    return text.starts_with("1:") ? text.substr(text.find(' ')) : text;
  };
  std::mt19937 random(1);
  for (int n = 0; n < 500; ++n) {
    std::vector<std::string> chosen;
    std::ranges::sample(keys, std::back_inserter(chosen), 3, random);
    std::ranges::shuffle(chosen, random);
    std::string members;
    for (const std::string& key : chosen)
      members += (members.empty() ? "'" : ", '") + key + "': " + values[random() % values.size()];
    INFO(members);
    const std::string document = doubleQuoted("{'@context': " + context + ", " + members + "}");
    CHECK(withoutPlace(outcome([&] { return triplesOf(mapping.read(doubleQuoted("{" + members + "}"), {})); })) ==
          withoutPlace(outcome([&] { return triplesOf(readRdf(document, {})); })));
  }
}

TEST_CASE("an IRI that is joined from fields is the one that SPARQL's functions give") {
  const std::string piece = GENERATE("?v", "STR(?v)", "ENCODE_FOR_URI(?v)", "ENCODE_FOR_URI(STR(?v))", "UCASE(?v)");
  const std::string value = GENERATE("'a.b~'", "'a b'", "'é/#'", "''", "1.50", "true", "null");
  const std::string start = GENERATE("STR(:)", "'rel/'", "'u: '");
  const auto with = [&](const std::string& text) {
    return fromJson("BASE <u:/> CONSTRUCT { :s :p ?o } { BIND(IRI(" + text + ") AS ?o) }", "{'v': " + value + "}");
  };
  const std::string joined = "CONCAT(" + start + ", " + piece + ", '/z')";
  CHECK(with(joined) == with("STR(" + joined + ")"));
}

TEST_CASE("RDF is read as it is without a mapping") {
  const std::string text = doubleQuoted(GENERATE(
      "<u:s> <u:p> <u:o> <u:g> .\n", "_:a <u:p> 1 .", "# A remark\n@prefix : <u:> . :s :p 1 .",
      "prefix a: <u:> a:s a:p 1 .", "BASE <u:/> <s> <p> 1 .", "GRAPH <u:g> { <u:s> <u:p> 1 }", "{ <u:s> <u:p> 1 }",
      "[ a <u:c> ] .", "[] <u:p> 1 .", "{'@context': {'v': 'u:p'}, 'v': 1}",
      "[{'@id': 'u:s', 'http://p': [{'@value': 1}]}]", "{'urn:s': {'urn:p': [{'type': 'literal', 'value': 'x'}]}}",
      "<rdf:Description xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' rdf:value='x'/>"));
  CHECK(mapped(byTemplate(plain), text) == elementsOf(readRdf(text, {})));
}

TEST_CASE("a header that starts as Turtle might is CSV") {
  const std::string first = GENERATE("prefix", "base", "Graph of levels", "@timestamp", "_id", "(m)");
  CHECK(mapped(byTemplate(plain), first + ",v\n1,a") == "<u:s> <u:v> \"a\"|\n");
}

TEST_CASE("what a mapping makes of one message is limited") {
  CHECK_THAT(mapped(byTemplate(plain), "v\n" + repeated("a\n", 20'000), {.maxBytes = 1 << 20}),
             Catch::Matchers::EndsWith("make more than 1 MiB of triples; send them in several messages"));
}

TEST_CASE("a faulty mapping is refused with its place") {
  CHECK_THAT(refusalOf("SELECT * {}"), Catch::Matchers::EndsWith("a template is a CONSTRUCT query"));
  CHECK_THAT(refusalOf("CONSTRUCT { ?s ?p 1 }\n{ ?s ?p ?o }"),
             StartsWith("2:3 a template's WHERE holds only BIND and FILTER"));
  CHECK_THAT(refusalOf("CONSTRUCT { ?s ?p 1 } {} LIMIT 1"), StartsWith("0:0 a template takes one record at a time"));
  CHECK_THAT(refusalOf("CONSTRUCT { ?s ?p 1 }\n{ BIND(NOW() AS ?t) }"), StartsWith("2:8 a template cannot use NOW()"));
  CHECK_THAT(refusalOf("CONSTRUCT { ?s ?p 1 }\n{ FILTER(<u:f>(?s)) }"), StartsWith("2:10 unknown function"));
  const auto [json, error] = GENERATE(table<std::string, std::string>({
      {"{'templat': 'x'}", "1:2 a mapping has no member \"templat\"; did you mean 'template'?"},
      {"{'time': 't'}", "1:1 a mapping is an object with either a 'template' or a 'context'"},
      {"{'template': 'x', 'context': {}}", "1:1 a mapping is an object with either"},
      {"{'context': {}, 'decimal': ','}", "1:1 'columns', 'separator' and 'decimal' go with a 'template'"},
      {"{'timeUnit': 'h'}", R"(1:14 'timeUnit' must be one of "s" "ms" "us" "ns", not "h")"},
      {"{'columns': [1]}", "1:14 'columns' must be a list of names, not 1"},
  }));
  const std::string text = doubleQuoted(json);
  CHECK_THAT(outcome([&] { return mapping::readSettings(text).time; }), StartsWith(error));
}

}  // namespace weir::testing
