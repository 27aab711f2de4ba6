#include <fstream>
#include <sstream>
#include <utility>

#include "grammar/print.hpp"
#include "tests/grammar/outline.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;
using namespace std::chrono_literals;

namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

ast::Query withWindow(const std::string& window) {
  return parse("SELECT * FROM STREAM :s " + window + " {}");
}

std::string datasetText(const ast::Query& query) {
  std::string text;
  for (const ast::WindowClause& clause : query.windows) {
    text += (clause.named ? "named " : "") + (clause.name ? clause.name->value + " on " : "") + clause.stream.value +
            toText(clause.window);
  }
  return text;
}

}  // namespace

TEST_CASE("every window form goes in every clause") {
  using Kind = ast::Window::Kind;
  for (const auto& [text, window] : std::vector<std::pair<std::string, ast::Window>>{
           {"[RANGE 10 MIN STEP 1 MIN]", {Kind::Time, 10min, 0s, 1min}},
           {"[range 1h30m slide PT0.5S]", {Kind::Time, 90min, 0s, 500ms}},
           {"[RANGE 2 SEC TUMBLING]", {Kind::Time, 2s, 0s, 2s}},
           {"[RANGE 3s]", {Kind::Time, 3s}},
           {"[NOW]", {Kind::Time, 1ns}},
           {"[ALL]", {Kind::All}},
           {"[FROM NOW-PT2M TO NOW - 1m STEP 5s]", {Kind::Time, 2min, 1min, 5s}},
           {"[FROM NOW-1d TO NOW STEP 1h]", {Kind::Time, 24h, 0s, 1h}},
           {"[TRIPLES 5]", {.kind = Kind::Triples, .size = 5}},
           {"[RANGE TRIPLES 5 STEP 2]", {.kind = Kind::Triples, .size = 5, .stride = 2}},
           {"[ELEMENTS 4 SLIDE 1]", {.kind = Kind::Elements, .size = 4, .stride = 1}},
           {"[ELEMENTS 4 TUMBLING]", {.kind = Kind::Elements, .size = 4, .stride = 4}},
       }) {
    CAPTURE(text);
    CHECK(withWindow(text).windows.at(0).window == window);
    CHECK(withWindow(text).warnings.empty());
    CHECK(withWindow(toText(window)).windows.at(0).window == window);
    CHECK(parse("ASK FROM NAMED WINDOW :w ON :s " + text + "{}").windows.at(0).window == window);
    CHECK(parse("ASK { STREAM :s " + text + "{} }").select.where.members.at(0).window == window);
  }
}

TEST_CASE("stream clauses and blocks") {
  for (const auto& [text, dataset] : Cases{
           {"STREAM :s [NOW]", "s[NOW]"},
           {"NAMED STREAM <s>[ALL]", "named s[ALL]"},
           {"WINDOW :w ON :s [NOW]", "w on s[NOW]"},
           {"NAMED WINDOW :w ON STREAM :s [NOW]", "named w on s[NOW]"},
           {"NAMED WINDOW ON STREAM :s [NOW] AS :w", "named w on s[NOW]"},
       }) {
    CHECK(datasetText(parse("ASK FROM " + text + " {}")) == dataset);
  }
  CHECK(outline(parse("ASK FROM NAMED WINDOW :w ON :s [ALL] { STREAM [NOW] ?s { ?a ?b ?c } WINDOW :w {} WINDOW ?w {} }")
                    .select) == "{STREAM ?s [NOW] {?a ?b ?c}, WINDOW <w> {}, WINDOW ?w {}}");
}

TEST_CASE("keywords are not found inside names, strings or comments") {
  const ast::Query query = parse(
      "PREFIX stream: <s/> PREFIX window: <w/> PREFIX named: <n/> PREFIX a: <a/> PREFIX true.x: <t/>\n"
      "SELECT * # FROM STREAM <x> [RANGE 1s]\n"
      "FROM named:g FROM stream:g FROM NAMED WINDOW window:on ON stream:range [NOW]\n"
      "{ stream:a :nextStep 'STREAM <x> [NOW] {' . window:b a: true.x:y }");
  CHECK(query.from.size() == 2);
  CHECK(datasetText(query) == "named w/on on s/range[NOW]");
  CHECK(outline(query.select) == "{<s/a> <nextStep> \"STREAM <x> [NOW] {\" . <w/b> <a/> <t/y>}");
}

TEST_CASE("any white space or comment may stand between two tokens") {
  const std::string text =
      "REGISTER QUERY q COMPUTED EVERY 1 MIN 5 SEC AS SELECT ISTREAM ?n FROM NAMED WINDOW :w ON :s "
      "[ FROM NOW - 2 MIN TO NOW - PT1M STEP 1 s ] WHERE { WINDOW :w { [ ] :p ( ) ; :q :r } } "
      "AGGREGATE { ( ?n , COUNT , { } ) FILTER ( ?n > RAND ( ) ) }";
  for (const std::string gap : {" ", "\t", "\r\n", "\r", " # ] } STEP 0s\n"}) {
    std::string spaced;
    for (const char c : text) spaced += c == ' ' ? gap : std::string(1, c);
    const ast::Query query = parse(spaced + " # the end");
    CHECK(query.registration->computedEvery == 65s);
    CHECK(datasetText(query) == "named w on s[FROM NOW-2m TO NOW-1m STEP 1s]");
    CHECK(outline(query.select) ==
          "?n {WINDOW <w> {_:-1 <p> <#nil> . _:-1 <q> <r>}} AGGREGATE ?n=COUNT() FILTER ?n > RAND()");
  }
}

TEST_CASE("registered names") {
  for (const auto& [text, name] : Cases{
           {"REGISTER QUERY 2nd-floor_é AS", "2nd-floor_é"},
           {"REGISTER QUERY ask AS", "ask"},
           {"REGISTER QUERY as-is AS", "as-is"},
           {"REGISTER RSTREAM <q> AS", "q"},
           {"PREFIX e: <urn:e:> REGISTER RSTREAM e:q AS", "urn:e:q"},
           {"REGISTER RSTREAM e:q AS PREFIX e: <urn:e:>", "urn:e:q"},
           {"REGISTER RSTREAM <q> AS BASE <http://h/>", "http://h/q"},
           {"BASE <http://h/> REGISTER QUERY q AS", "q"},
       }) {
    CHECK(parseQuery(text + " ASK {}").registration->name == name);
  }
  CHECK(!parse("ASK {}").registration);
  CHECK(parse("REGISTER STREAM s AS CONSTRUCT {} {}").registration->asStream);
  CHECK(!parse("REGISTER ISTREAM s AS CONSTRUCT {} {}").registration->asStream);
}

TEST_CASE("stream operators") {
  using enum ast::StreamOperator;
  CHECK(!parse("REGISTER QUERY q AS ASK {}").streamOperator);
  CHECK(parse("REGISTER RSTREAM q AS ASK {}").streamOperator == Rstream);
  CHECK(parse("REGISTER QUERY q AS SELECT ISTREAM DISTINCT * {}").streamOperator == Istream);
  CHECK(parse("REGISTER ISTREAM q AS SELECT DISTINCT ISTREAM * {}").streamOperator == Istream);
  CHECK(parse("REGISTER STREAM q AS CONSTRUCT DSTREAM {} {}").streamOperator == Dstream);
  CHECK(parse("ASK DSTREAM {}").streamOperator == Dstream);
}

TEST_CASE("AGGREGATE clauses") {
  for (const auto& [text, tree] : Cases{
           {"{(?n, COUNT, ?s)}", "?n=COUNT() ?s"},
           {"{(?n, COUNT(*))}", "?n=COUNT()"},
           {"{(?n, COUNT(DISTINCT ?v), {?s, ?v})}", "?n=COUNT(DISTINCT ?v) ?s ?v"},
           {"{(?n, sum(?v * 2), {?s ?v})}", "?n=SUM(?v * 2) ?s ?v"},
           {"{(?n, AVG, {?s})}", "?n=AVG(?v) ?s"},
           {"{(?n, MAX, ?v) FILTER BOUND(?n) FILTER(?n)} LIMIT 1", "?n=MAX(?s) ?v FILTER BOUND(?n) FILTER ?n LIMIT 1"},
           {"{(?n, MIN, ?s)} AGGREGATE {(?m, MAX, ?s)}", "?n=MIN(?v) ?s AGGREGATE ?m=MAX(?v) ?s"},
       }) {
    CHECK(outline(parse("SELECT * { ?s :p ?v } AGGREGATE " + text).select) == "{?s <p> ?v} AGGREGATE " + tree);
  }
}

TEST_CASE("timestamp() is the C-SPARQL function") {
  const ast::Expression call = *parse("SELECT (TimeStamp(?s, :p, ?o) AS ?t) {}").select.projection.at(0).expression;
  CHECK(call.kind == ast::Expression::Kind::Function);
  CHECK(call.term.value == ast::timestampFunction);
  CHECK(toText(call) == "timestamp(?s, <p>, ?o)");
}

TEST_CASE("doubtful windows get a warning") {
  for (const auto& [text, warning] : Cases{
           {"[RANGE 1s STEP 2s]", "the step (2s) is longer than the range (1s)"},
           {"[FROM NOW-5s TO NOW-4s STEP 2s]", "the step (2s) is longer than the range (1s)"},
           {"[TRIPLES 2 STEP 3]", "the step (3) is longer than the range (2)"},
           {"[RANGE 1500 STEP 1s]", "a duration without a unit is in milliseconds: this one is 1s500ms"},
       }) {
    const std::vector<ast::Warning> warnings = withWindow('\n' + text).warnings;
    REQUIRE(warnings.size() == 1);
    CHECK(warnings[0].text.substr(0, warning.size()) == warning);
    CHECK(warnings[0].position.line == 2);
  }
}

TEST_CASE("the manual's queries parse without warnings") {
  std::ostringstream file;
  file << std::ifstream("docs/queries.md").rdbuf();
  const std::string page = file.str();
  const std::string opening = "```sparql\n";
  std::size_t examples = 0;
  for (std::size_t at = page.find(opening); at != std::string::npos; at = page.find(opening, at), ++examples) {
    at += opening.size();
    const std::string text = page.substr(at, page.find("```", at) - at);
    CAPTURE(text);
    CHECK(parseQuery(text).warnings.empty());
  }
  CHECK(examples >= 3);
}
