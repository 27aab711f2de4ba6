#include "engine/report/write.hpp"

#include <nlohmann/json.hpp>

#include "engine/report/terminal_text.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/input_error.hpp"
#include "tests/support/catch.hpp"

namespace weir {
namespace {

using nlohmann::json;
using Rows = std::vector<std::vector<std::string>>;

constexpr const char* stamp = R"("1970-01-01T00:00:07.5Z"^^<http://www.w3.org/2001/XMLSchema#dateTime>)";

TermTable tableOf(std::size_t width, const Rows& rows) {
  TermTable table(width);
  for (const auto& row : rows) {
    for (const std::string& key : row) table.add(TermView(key));
    table.endRow();
  }
  return table;
}

Report resultOf(ResultKind kind, const std::vector<std::string>& variables, const Rows& rows) {
  Report report;
  report.head = std::make_shared<ReportHead>(ReportHead{"hot", kind, variables});
  report.sequence = 7;
  report.time = Instant(std::chrono::milliseconds(7500));
  report.rows = tableOf(kind == ResultKind::Graph ? 3 : variables.size(), rows);
  return report;
}

Report oneValue(const std::string& key) {
  return resultOf(ResultKind::Solutions, {"v"}, {{key}});
}

std::string continuous(const Report& report, Format format) {
  std::string out;
  writePreamble(out, *report.head, format);
  writeReport(out, report, format);
  return out;
}

std::string oneShot(const Report& report, Format format) {
  std::string out;
  writeAnswer(out, report, format);
  return out;
}

std::string integer(std::string_view text) {
  return literalKey(text, vocabulary::xsdInteger);
}

TEST_CASE("every format has a name that leads back to it") {
  for (const ResultKind kind : {ResultKind::Solutions, ResultKind::Boolean, ResultKind::Graph}) {
    for (const Format format : formatsFor(kind, Delivery::OneShot)) CHECK(formatNamed(nameOf(format)) == format);
  }
  CHECK_FALSE(formatNamed("yaml"));
  CHECK(formatsFor(ResultKind::Boolean, Delivery::Continuous).front() == Format::Json);
  CHECK(formatsFor(ResultKind::Graph, Delivery::Continuous).front() == Format::TriG);
  CHECK(formatsFor(ResultKind::Graph, Delivery::OneShot).front() == Format::Turtle);
  CHECK_THROWS_AS(continuous(oneValue("<a>"), Format::Xml), std::invalid_argument);
}

TEST_CASE("solutions are written in each format") {
  const Report report =
      resultOf(ResultKind::Solutions, {"s", "v"}, {{"<urn:a>", integer("42")}, {"", "\"x,y\"@en"}, {"_:b", ""}});
  const std::string body =
      R"("head":{"vars":["s","v"]},"results":{"bindings":[{"s":{"type":"uri","value":"urn:a"},)"
      R"("v":{"type":"literal","value":"42","datatype":"http://www.w3.org/2001/XMLSchema#integer"}},)"
      R"({"v":{"type":"literal","value":"x,y","xml:lang":"en"}},{"s":{"type":"bnode","value":"b"}}]}})"
      "\n";
  const std::string table = "s        v\n-------  --------\n<urn:a>  42\n         \"x,y\"@en\n_:b\n";
  CHECK(continuous(report, Format::Json) == R"({"query":"hot","sequence":7,"time":"1970-01-01T00:00:07.5Z",)" + body);
  CHECK(continuous(report, Format::Table) == "hot #7 at 1970-01-01T00:00:07.5Z: 3 rows\n" + table + "\n");
  CHECK(continuous(oneValue("<a>"), Format::Csv) == "time,v\r\n1970-01-01T00:00:07.5Z,a\r\n");
  CHECK(continuous(oneValue("<a>"), Format::Tsv) == std::string("?time\t?v\n") + stamp + "\t<a>\n");
  CHECK(oneShot(report, Format::Json) == "{" + body);
  CHECK(oneShot(report, Format::Csv) == "s,v\r\nurn:a,42\r\n,\"x,y\"\r\n_:b,\r\n");
  CHECK(oneShot(report, Format::Tsv) == "?s\t?v\n<urn:a>\t42\n\t\"x,y\"@en\n_:b\t\n");
  CHECK(oneShot(report, Format::Table) == table + "3 rows\n");
  CHECK_THAT(oneShot(report, Format::Xml),
             Catch::Matchers::Matches(R"([^]*<variable name="v"/>[^]*<binding name="s"><uri>urn:a</uri></binding>[^]*)"
                                      R"(<literal xml:lang="en">x,y</literal>[^]*<bnode>b</bnode>[^]*</sparql>\n)"));
}

TEST_CASE("a report may have no rows, and a row no columns") {
  const Report empty = resultOf(ResultKind::Solutions, {"v"}, {});
  CHECK(json::parse(continuous(empty, Format::Json))["results"]["bindings"] == json::array());
  CHECK(continuous(empty, Format::Csv) == "time,v\r\n");
  CHECK(continuous(empty, Format::Table) == "hot #7 at 1970-01-01T00:00:07.5Z: 0 rows\n");
  const Report unit = resultOf(ResultKind::Solutions, {}, Rows(1));
  CHECK(oneShot(unit, Format::Json) == "{\"head\":{\"vars\":[]},\"results\":{\"bindings\":[{}]}}\n");
  CHECK(continuous(unit, Format::Csv) == "time\r\n1970-01-01T00:00:07.5Z\r\n");
  CHECK(oneShot(unit, Format::Table) == "1 row\n");
}

TEST_CASE("ASK is written in each format") {
  Report report = resultOf(ResultKind::Boolean, {}, {});
  report.boolean = GENERATE(true, false);
  const std::string word = report.boolean ? "true" : "false";
  CHECK(json::parse(continuous(report, Format::Json))["boolean"] == report.boolean);
  CHECK(continuous(report, Format::Csv) == "time,boolean\r\n1970-01-01T00:00:07.5Z," + word + "\r\n");
  CHECK(continuous(report, Format::Tsv) == std::string("?time\t?boolean\n") + stamp + "\t" + word + "\n");
  CHECK(continuous(report, Format::Table) == "hot #7 at 1970-01-01T00:00:07.5Z: " + word + "\n");
  CHECK(oneShot(report, Format::Json) == R"({"head":{},"boolean":)" + word + "}\n");
  CHECK(oneShot(report, Format::Csv) == "boolean\r\n" + word + "\r\n");
  CHECK(oneShot(report, Format::Table) == word + "\n");
  CHECK(oneShot(report, Format::Xml).find("<boolean>" + word + "</boolean>") != std::string::npos);
}

TEST_CASE("JSON keeps every ASCII character, wherever it stands") {
  for (int code = 0; code < 128; ++code) {
    for (std::size_t place = 0; place < 18; ++place) {
      const std::string text = std::string(place, 'x') + static_cast<char>(code) + "é€𝄞";
      const std::string line = oneShot(oneValue(literalKey(text)), Format::Json);
      REQUIRE(json::parse(line)["results"]["bindings"][0]["v"]["value"] == text);
      REQUIRE(line.find_first_of("\n\x7f") == line.size() - 1);
    }
  }
}

TEST_CASE("each format escapes in its own way") {
  const Report report = oneValue(literalKey("a\"<&>\\\t\r\n"));
  CHECK(oneShot(report, Format::Csv) == "v\r\n\"a\"\"<&>\\\t\r\n\"\r\n");
  CHECK(oneShot(report, Format::Tsv) == "?v\n\"a\\\"<&>\\\\\\t\\r\\n\"\n");
  CHECK(oneShot(report, Format::Xml).find(">a&quot;&lt;&amp;&gt;\\&#9;&#13;&#10;</literal>") != std::string::npos);
  CHECK(oneShot(oneValue("\"\""), Format::Csv) == "v\r\n\"\"\r\n");
  CHECK(oneShot(oneValue("<a b\té>"), Format::Tsv) == "?v\n<a\\u0020b\\u0009é>\n");
  CHECK_THROWS_AS(oneShot(oneValue("\"\x01\""), Format::Xml), InputError);
  CHECK_THROWS_AS(oneShot(oneValue("\"\uFFFF\""), Format::Xml), InputError);
}

TEST_CASE("a literal stands bare only if it reads back the same") {
  const auto [text, type, bare] = GENERATE(table<std::string, std::string, bool>({
      {"-01", "integer", true},
      {"1.0", "integer", false},
      {"", "integer", false},
      {"1", "int", false},
      {".5", "decimal", true},
      {"1", "decimal", false},
      {"1.", "decimal", false},
      {"1.5E-3", "double", true},
      {"1.5", "double", false},
      {"1e", "double", false},
      {"INF", "double", false},
      {"true", "boolean", true},
      {"1", "boolean", false},
  }));
  const std::string key = literalKey(text, std::string(vocabulary::xsd) + type);
  CHECK(oneShot(oneValue(key), Format::Tsv) == "?v\n" + (bare ? text : key) + "\n");
}

TEST_CASE("a table shows control characters instead of passing them on, and aligns wide ones") {
  const Report report = resultOf(ResultKind::Solutions, {"a", "b"},
                                 {{"\"東京\"", "\"\x1b[2J\xC2\x9B\xE2\x80\xAE\""},
                                  {"<x>", literalKey("P1D", std::string(vocabulary::xsd) + "duration")}});
  CHECK(oneShot(report, Format::Table) ==
        "a       b\n------  -----------------------\n\"東京\"  \"\\u001B[2J\\u009B\\u202E\"\n"
        "<x>     \"P1D\"^^xsd:duration\n2 rows\n");
  CHECK(printable("a\xff\n") == "a\\uFFFD\\u000A");
}

TEST_CASE("an element is its time, its metadata and its graph") {
  Report element = resultOf(ResultKind::Graph, {},
                            {{"<s>", "<q>", integer("1")}, {"<s>", "<p>", "_:b"}, {"<s>", "<q>", "\"a\n\"@en"}});
  element.graphName = "<g>";
  element.metadata = tableOf(2, {{"<by>", "<me>"}});
  const std::string metadata =
      std::string("<g> <http://www.w3.org/ns/prov#generatedAtTime> ") + stamp + " .\n<g> <by> <me> .\n";
  CHECK(continuous(element, Format::TriG) ==
        metadata + "<g> {\n  <s> <q> 1 ;\n      <p> _:b ;\n      <q> \"a\\n\"@en .\n}\n");
  CHECK(continuous(element, Format::NQuads) ==
        metadata + "<s> <q> " + integer("1") + " <g> .\n<s> <p> _:b <g> .\n<s> <q> \"a\\n\"@en <g> .\n");
  const std::string line = continuous(element, Format::JsonLd);
  CHECK(line.find('\n') == line.size() - 1);
  CHECK(json::parse(line) == json::parse(R"({"@id": "g", "by": [{"@id": "me"}],
    "http://www.w3.org/ns/prov#generatedAtTime":
      [{"@value": "1970-01-01T00:00:07.5Z", "@type": "http://www.w3.org/2001/XMLSchema#dateTime"}],
    "@graph": [{"@id": "s", "p": [{"@id": "_:b"}], "q": [
      {"@value": "1", "@type": "http://www.w3.org/2001/XMLSchema#integer"}, {"@value": "a\n", "@language": "en"}]}]})"));
}

TEST_CASE("a one-shot graph has no name and no time") {
  const Report graph = resultOf(ResultKind::Graph, {}, {{"<s>", "<@id>", integer("1")}});
  CHECK(oneShot(graph, Format::Turtle) == "<s> <@id> 1 .\n");
  CHECK(oneShot(graph, Format::NTriples) == "<s> <@id> " + integer("1") + " .\n");
  CHECK(json::parse(oneShot(graph, Format::JsonLd))[0]["./@id"][0]["@value"] == "1");
  CHECK(oneShot(resultOf(ResultKind::Graph, {}, {}), Format::JsonLd) == "[]\n");
}

TEST_CASE("a dataset keeps its graph names in the formats that have them") {
  const auto [format, expected] = GENERATE(table<Format, std::string>({
      {Format::TriG, "<s> <p> <a> .\n<g> {\n  <s> <p> <b> .\n}\n"},
      {Format::NQuads, "<s> <p> <a> .\n<s> <p> <b> <g> .\n"},
      {Format::Turtle, "<s> <p> <a> .\n<s> <p> <b> .\n"},
      {Format::NTriples, "<s> <p> <a> .\n<s> <p> <b> .\n"},
      {Format::JsonLd, R"([{"@id":"s","p":[{"@id":"a"}]},{"@id":"g","@graph":[{"@id":"s","p":[{"@id":"b"}]}]}])"
                       "\n"},
  }));
  std::string out;
  writeQuads(out, tableOf(4, {{"<s>", "<p>", "<a>", ""}, {"<s>", "<p>", "<b>", "<g>"}}), format);
  CHECK(out == expected);
}

}  // namespace
}  // namespace weir
