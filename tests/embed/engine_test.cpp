#include <weir/weir.hpp>

#include "tests/support/catch.hpp"

using namespace weir::embed;
using namespace std::chrono_literals;

namespace {

const char* const eachValue = "SELECT ISTREAM ?v WHERE { STREAM <s> [ELEMENTS 1] { ?s <urn:v> ?v } }";

/// An element for each number, with that value and that time in seconds.
Document readings(std::initializer_list<int> numbers) {
  std::string text;
  for (const int number : numbers) {
    const std::string name = "<urn:e" + std::to_string(number) + ">";
    text += name + " <http://www.w3.org/ns/prov#generatedAtTime> " + std::to_string(number * 1000) + " .\n" + name +
            " { <urn:s> <urn:v> " + std::to_string(number) + " }\n";
  }
  return {text};
}

using Values = std::vector<std::int64_t>;

auto collectIn(Values& values) {
  return [&values](const Result& report) { values.push_back(report.at(0, "v").integer().value()); };
}

template <class Call>
Error errorOf(const Call& call) {
  try {
    call();
  } catch (const Error& error) {
    return error;
  }
  FAIL("the call was not refused");
  return Error("");
}

bool says(const std::exception& error, std::string_view words) {
  UNSCOPED_INFO(error.what());
  return std::string_view(error.what()).find(words) != std::string_view::npos;
}

}  // namespace

TEST_CASE("terms have their kinds and values") {
  const Result answer = Engine().ask({R"(PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
    SELECT ?iri ?blank ?tagged ?small ?huge ?real ?bad ?yes ?when ?digits ?none {
      BIND (<urn:a> AS ?iri) BIND (BNODE() AS ?blank) BIND ("a\"b"@en AS ?tagged) BIND ("+07"^^xsd:byte AS ?small)
      BIND (9223372036854775808 AS ?huge) BIND (2.5 AS ?real) BIND ("x"^^xsd:integer AS ?bad) BIND (true AS ?yes)
      BIND ("1970-01-01T01:00:02+01:00"^^xsd:dateTime AS ?when) BIND ("12" AS ?digits) })"});
  REQUIRE(answer.rows.size() == 1);
  CHECK((answer.sequence == 0 && !answer.time && !answer.boolean));
  CHECK(answer.at(0, "iri") == Term{Term::Kind::Iri, "urn:a"});
  CHECK(answer.at(0, "blank").kind == Term::Kind::Blank);
  CHECK(answer.at(0, "tagged") == Term{Term::Kind::Literal, "a\"b", "", "en"});
  CHECK(answer.at(0, "small").integer() == 7);
  CHECK((!answer.at(0, "huge").integer() && answer.at(0, "huge").number() == 0x1p63));
  CHECK((!answer.at(0, "real").integer() && answer.at(0, "real").number() == 2.5));
  CHECK(!answer.at(0, "bad").number());
  CHECK(answer.at(0, "yes").boolean() == true);
  CHECK(answer.at(0, "when").time() == Time(2s));
  CHECK((!answer.at(0, "digits").number() && !answer.at(0, "digits").time()));
  CHECK(answer.at(0, "none") == Term{});
  CHECK_THROWS_AS(answer.at(0, "other"), std::out_of_range);
  CHECK_THROWS_AS(answer.at(1, "iri"), std::out_of_range);
}

TEST_CASE("static data is asked once") {
  Engine engine;
  engine.load({"<a> <urn:p> 1 .", "text/turtle", "http://example.org/"});
  engine.load({R"({"@id": "urn:b", "urn:p": 2})"}, "urn:g");
  CHECK(engine.ask({"SELECT ?s { ?s ?p ?o }"}, "csv") == "s\r\nhttp://example.org/a\r\n");
  CHECK(engine.ask({"ASK { GRAPH <urn:g> { <urn:b> <urn:p> 2 } }"}).boolean == true);
  CHECK(engine.ask({"CONSTRUCT WHERE { ?s ?p ?o }"}).at(0, "object").integer() == 1);
}

TEST_CASE("each language reports when progress closes its window") {
  const Query query = GENERATE(
      Query{"REGISTER QUERY q AS SELECT ?v FROM STREAM <s> [RANGE 10s STEP 10s] { ?s <urn:v> ?v }"},
      Query{"SELECT ?v { STREAM <s> [RANGE 10s SLIDE 10s] { ?s <urn:v> ?v } }"},
      Query{"SELECT ?v FROM NAMED WINDOW <w> ON <s> [RANGE PT10S STEP PT10S] { WINDOW <w> { ?s <urn:v> ?v } }"},
      Query{"REGISTER RSTREAM q AS FROM STREAM <s> [RANGE 10s STEP 10s] get { ?s <urn:v> ?v. }", Language::Tequila},
      Query{R"(var s = new Var("s"), v = new Var("v");
               q = {Select: [v], From: [{Stream: "<s>", Window: "RANGE 10s STEP 10s"}], Where: [Triple(s, "<urn:v>", v)]})",
            Language::XaLib});
  CAPTURE(query.text);
  Engine engine;
  std::vector<Result> reports;
  engine.registerQuery("named", query, [&](const Result& report) { reports.push_back(report); });
  CHECK(engine.feed("s", readings({3})).elements == 1);
  CHECK(reports.empty());
  engine.declareProgress("s", parseTime("1970-01-01T00:00:10Z"));
  REQUIRE(reports.size() == 1);
  CHECK((reports[0].sequence == 1 && reports[0].time == Time(10s)));
  CHECK(reports[0].rows.at(0).back().integer() == 3);
}

TEST_CASE("texts add up to one document") {
  Engine engine;
  std::string text;
  engine.registerQuery("q", {eachValue}, "csv", [&](std::string_view more) { text += more; });
  engine.feed("s", readings({1, 2}));
  CHECK(text == "time,v\r\n1970-01-01T00:00:01Z,1\r\n1970-01-01T00:00:02Z,2\r\n");
}

TEST_CASE("a stream takes its options, and counts what is late") {
  Engine engine;
  Values values;
  engine.configure("s", {.lateness = 2s});
  CHECK(engine.registerQuery("q", {eachValue}, collectIn(values)).empty());
  engine.feed("s", readings({5}));
  const Fed fed = engine.feed("s", readings({1, 4}));
  CHECK((fed.elements == 1 && fed.triples == 1 && fed.late == 1));
  engine.feed("s", {"<urn:s> <urn:v> 9 ."}, Time(9s));
  CHECK(values == Values{4, 5});
}

TEST_CASE("ticks close the windows of a stream on arrival time") {
  Engine engine;
  Values values;
  const Query query{"SELECT ISTREAM ?v { STREAM <s> [RANGE 1h SLIDE 5ms] { ?s <urn:v> ?v } }"};
  CHECK(engine.registerQuery("q", query, collectIn(values)) == Warnings{"the stream <s> does not exist yet"});
  engine.feed("s", {"<urn:s> <urn:v> 1 ."});
  const auto deadline = std::chrono::steady_clock::now() + 60s;
  while (values.empty() && std::chrono::steady_clock::now() < deadline) engine.tick();
  CHECK(values == Values{1});
}

TEST_CASE("a refusal names its place, and changes nothing") {
  Engine engine;
  Values values;
  const Error inQuery = errorOf([&] { engine.registerQuery("q", {"SELECT ?v\nWHERE { ?s ?p }"}, collectIn(values)); });
  CHECK((inQuery.line() == 2 && inQuery.column() == 15 && says(inQuery, "line 2, column 15: ")));
  CHECK(errorOf([&] { engine.load({"<urn:a> <urn:b> 1 .\n<urn:a> <urn:b> ."}); }).line() == 2);
  CHECK(engine.ask({"ASK { ?s ?p ?o }"}).boolean == false);

  CHECK(says(errorOf([&] { engine.registerQuery("q", {"ASK {}"}, collectIn(values)); }), "no window"));
  CHECK(says(errorOf([&] { engine.registerQuery("q", {eachValue}, "trig", [](auto) {}); }), "choose from json"));
  CHECK(says(errorOf([&] { engine.registerQuery("q", {eachValue}, nullptr); }), "callback"));
  CHECK(says(errorOf([&] { engine.removeQuery("q"); }), "q"));
  engine.registerQuery("q", {eachValue}, collectIn(values));
  CHECK(says(errorOf([&] { engine.registerQuery("q", {eachValue}, collectIn(values)); }), "another query"));
  CHECK(errorOf([&] { engine.feed("s", {readings({1}).text + "<urn:cut"}); }).line() == 3);
  CHECK(values.empty());

  CHECK(says(errorOf([&] { engine.load({""}, "a>b"); }), "not an IRI"));
  CHECK(says(errorOf([&] { engine.load({"", "image/png"}); }), "image/png"));
  CHECK(says(errorOf([&] { engine.configure("s", {.lateness = -1s}); }), "lateness"));
  CHECK(says(errorOf([&] { engine.ask({"ASK { SERVICE <http://127.0.0.1:1/> { ?s ?p ?o } }"}); }), "SERVICE"));
  CHECK(says(errorOf([] { parseTime("noon"); }), "noon"));
}

TEST_CASE("a callback may call the engine") {
  Engine engine;
  Values values;
  engine.registerQuery("q", {eachValue}, [&](const Result& report) {
    if (report.sequence == 1) engine.feed("s", readings({3, 4}));
    if (report.sequence == 3) engine.removeQuery("q");
    collectIn(values)(report);
  });
  engine.feed("s", readings({1, 2}));
  CHECK(values == Values{1, 2, 3});
}

TEST_CASE("a callback that throws loses no other report") {
  Engine engine;
  Values values;
  engine.registerQuery("q", {eachValue}, [&](const Result& report) {
    if (report.sequence == 2) throw std::logic_error("not now");
    collectIn(values)(report);
  });
  CHECK_THROWS_AS(engine.feed("s", readings({1, 2, 3})), std::logic_error);
  engine.tick();
  CHECK(values == Values{1, 3});
}

TEST_CASE("a query that passes a limit is thrown and removed") {
  Engine engine({.steps = 1000});
  Values values;
  const std::string endless = "<urn:loop>(?x) { use <urn:loop>(?x) } get { ?s <urn:v> ?v. use <urn:loop>(?v) }";
  engine.registerQuery("q", {"REGISTER RSTREAM q AS FROM STREAM <s> [ELEMENTS 1] " + endless, Language::Tequila},
                       [](const Result&) {});
  CHECK_THROWS_AS(engine.feed("s", readings({1})), QueryFailure);
  engine.registerQuery("q", {eachValue}, collectIn(values));
  engine.feed("s", readings({2}));
  CHECK(values == Values{2});
}
