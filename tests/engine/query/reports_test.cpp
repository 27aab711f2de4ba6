#include "tests/engine/query/harness.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

constexpr const char* window = " FROM STREAM <s> [RANGE 2s STEP 1s] ";

/// The window holds a and b at 1 s, then also a again and c, then only those two, and at 4 s nothing.
Lines reportsOf(const std::string& head, const std::string& rest) {
  Harness weir;
  weir.add(head + window + rest);
  weir.feed(element(1, ":a :v 1 . :b :v 5") + element(2, ":a :v 2 . :c :v 3"));
  weir.complete(9);
  return weir.reports();
}

}  // namespace

TEST_CASE("the stream operators work on multisets") {
  CHECK(reportsOf("SELECT ?x", "{ ?x :v ?v }") == Lines{"1: a | b", "2: a | a | b | c", "3: a | c", "4:"});
  CHECK(reportsOf("SELECT ISTREAM ?x", "{ ?x :v ?v }") == Lines{"1: a | b", "2: a | c"});
  CHECK(reportsOf("SELECT DSTREAM ?x", "{ ?x :v ?v }") == Lines{"3: a | b", "4: a | c"});
  CHECK(reportsOf("SELECT ISTREAM ?x", "{ ?x :v ?v } ORDER BY ?v LIMIT 1") == Lines{"1: a"});
  CHECK(reportsOf("SELECT DISTINCT ?x", "{ ?x :v ?v } ORDER BY DESC(?v)").at(1) == "2: b | c | a");
}

TEST_CASE("ASK reports its answer, or its turns") {
  CHECK(reportsOf("ASK", "{ :c :v ?v }") == Lines{"1: false", "2: true", "3: true", "4: false"});
  CHECK(reportsOf("REGISTER ISTREAM q AS ASK", "{ :c :v ?v }") == Lines{"2: true"});
  CHECK(reportsOf("REGISTER DSTREAM q AS ASK", "{ :c :v ?v }") == Lines{"4: false"});
}

TEST_CASE("CONSTRUCT and DESCRIBE apply the operator to solutions, and send no empty graph") {
  CHECK(reportsOf("CONSTRUCT { ?x :is :on }", "{ ?x :v 2 }") == Lines{"2: a is on", "3: a is on"});
  CHECK(reportsOf("CONSTRUCT ISTREAM { ?x :is :on ; :v ?v . ?v :not :rdf }", "{ ?x :v ?v FILTER(?x = :a) }") ==
        Lines{"1: a is on | a v 1", "2: a is on | a v 2"});
  CHECK(reportsOf("REGISTER ISTREAM q AS DESCRIBE ?x", "{ ?x :v 2 }") == Lines{"2: a v 1 | a v 2"});
}

TEST_CASE("AGGREGATE keeps every solution, and its clauses are independent") {
  CHECK(reportsOf("SELECT ?v ?n ?sum",
                  "{ ?x :v ?v } AGGREGATE { (?n, COUNT, ?x) FILTER(?v > 1) } AGGREGATE { (?sum, SUM, {?x}) }")
            .at(1) == "2: 2 2 3 | 3 1 3 | 5 1 5");
}

TEST_CASE("a random value is drawn for each solution, and lasts as long as it does") {
  Harness weir;
  weir.add(
      "SELECT (STRUUID() AS ?id) FROM STREAM <s> [RANGE 1s STEP 1s] { { ?x :v ?v } UNION { ?x :v ?v } "
      "FILTER(YEAR(NOW()) > 0) }");
  weir.feed(element(1, ":a :v 1"));
  weir.feed(element(1.5, ":b :w 1"));
  weir.feed(element(2, ":a :v 1") + element(4, ":a :v 1"));
  weir.complete(4);
  const Lines reports = weir.reports();
  REQUIRE(reports.size() == 4);
  CHECK(weir.received[0].rows.at(0, 0) != weir.received[0].rows.at(1, 0));
  CHECK(reports[0].substr(2) == reports[1].substr(2));
  CHECK(reports[0].substr(2) != reports[3].substr(2));
}

TEST_CASE("a paused query keeps its windows current and reports nothing") {
  Harness weir;
  weir.add("SELECT RSTREAM ?v { STREAM <s> [TRIPLES 2] { ?x :v ?v } }");
  weir.feed(element(1, ":a :v 1"));
  weir.engine.setPaused("q", true);
  weir.feed(element(2, ":a :v 2"));
  weir.engine.setPaused("q", false);
  weir.feed(element(3, ":a :v 3"));
  CHECK(weir.reports() == Lines{"1: 1", "3: 2 | 3"});
  CHECK(weir.received.back().sequence == 2);
}

TEST_CASE("a query's reports make a stream, whose progress is the query's") {
  Harness weir;
  weir.add("SELECT ?n FROM STREAM <counts> [RANGE 4s TUMBLING] { ?x :n ?n }", "reader");
  weir.add(std::string("REGISTER STREAM counts AS CONSTRUCT { ?x :n ?n }") + window +
           "{ ?x :v ?v } AGGREGATE { (?n, COUNT, ?x) }");
  weir.feed(element(1, ":a :v 1") + element(2, ":a :v 2"));
  weir.complete(4);
  CHECK(weir.reports("reader") == Lines{"4: 1 | 2"});
  CHECK(weir.engine.streamStatus("counts").progress == at(4));
  CHECK(weir.engine.streamStatus("counts").elements == 3);
  CHECK_THROWS_AS(weir.feed(element(5, ":a :n 1"), "counts"), ConflictError);
  CHECK_THROWS_AS(weir.engine.removeStream("s"), ConflictError);
  CHECK_THROWS_AS(weir.add("REGISTER STREAM counts AS CONSTRUCT {} { STREAM <u> [ALL] {} }", "second"), ConflictError);
  CHECK_THROWS_WITH(weir.add("REGISTER ISTREAM s AS CONSTRUCT {} { STREAM <counts> [ALL] {} }", "loop"),
                    Catch::Matchers::StartsWith("a cycle of streams"));
  CHECK(weir.engine.queries().size() == 2);
}

TEST_CASE("batching does not change the order of a stream and one made from it") {
  const bool batched = GENERATE(false, true);
  Harness weir;
  weir.add("SELECT ?p ?v { { STREAM <copy> [ALL] { ?x ?p ?v } } UNION { STREAM <s> [ALL] { ?x ?p ?v } } }");
  weir.add("REGISTER STREAM copy AS CONSTRUCT { ?x :w ?v } { STREAM <s> [ALL] { ?x :v ?v } }", "copier");
  weir.feed(element(1, ":a :v 1") + (batched ? element(1, ":a :v 2") : ""));
  if (!batched) weir.feed(element(1, ":a :v 2"));
  CHECK(weir.reports() == Lines{"1: v 1", "1: w 1", "1: v 2", "1: w 2"});
}

TEST_CASE("registration warns of what is legal and probably unintended") {
  Harness weir;
  weir.configure({}, "weather");
  Lines warnings;
  for (const ast::Warning& warning :
       weir.add("ASK FROM NAMED WINDOW :w ON <wether> [RANGE 1s] { GRAPH :w { ?s ?p ?o } }").warnings) {
    warnings.push_back(warning.text);
  }
  CHECK(warnings == Lines{"no pattern reads the window <urn:w>; match it with WINDOW <urn:w> { }",
                          "the stream <wether> does not exist yet; did you mean <weather>?",
                          "the graph <urn:w> does not exist yet"});
  CHECK(weir.engine.streams().size() == 1);
}

TEST_CASE("a name is taken again only by the same text, or by replacing") {
  Harness weir;
  const std::string text = "ASK { STREAM <s> [ALL] {} }";
  const std::string unsupported = "ASK { STREAM <s> [ALL] {} SERVICE :remote {} }";
  weir.add(text);
  CHECK_FALSE(weir.engine.registerQuery({"q", withPrefixes(text), parsed(text)}, weir.now).created);
  CHECK_THROWS_AS(weir.add(text + " "), ConflictError);
  CHECK_THROWS_WITH(weir.engine.registerQuery({"q", unsupported, parsed(unsupported), true}, weir.now),
                    "SERVICE needs an http:// or https:// IRI, not <urn:remote>");
  CHECK(weir.engine.queryStatus("q").text == withPrefixes(text));
  CHECK(weir.engine.registerQuery({"q", text + " ", parsed(text), true}, weir.now).created);
  CHECK_THROWS_AS(weir.add("ASK {}", "static"), InputError);
}

TEST_CASE("a query that fails stops no other") {
  Harness weir({.checkpoint = [] { throw std::runtime_error("too much work"); }});
  weir.add("ASK { STREAM <s> [ALL] { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } }", "product");
  weir.add("SELECT (COUNT(*) AS ?n) { STREAM <s> [ALL] { ?x :v ?v } }");
  std::string values = ":x :v 0";
  for (int n = 1; n < 40; ++n) values += ", " + std::to_string(n);
  weir.feed(element(1, values));
  CHECK(weir.engine.queryStatus("product").error == "too much work");
  CHECK(weir.reports() == Lines{"1: 40"});
}

}  // namespace weir::test
