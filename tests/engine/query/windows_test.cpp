#include "tests/engine/query/harness.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

/// The reports for a window over the values 1 and 2 at 1 s, 3 at 2 s, 4 at 2 s, and 5 and 6 at 4.5 s.
Lines reportsOf(const std::string& window, const std::string& registration = "") {
  Harness weir;
  weir.add(registration + " SELECT ?v FROM STREAM <s> " + window + " { ?x :v ?v }");
  weir.feed(element(1, ":x :v 1, 2") + element(2, ":x :v 3") + element(2, ":x :v 4") + element(4.5, ":x :v 5, 6"));
  weir.complete(1e9);
  return weir.reports();
}

}  // namespace

TEST_CASE("time windows") {
  CHECK(reportsOf("[RANGE 2s STEP 1s]") ==
        Lines{"1: 1 | 2", "2: 1 | 2 | 3 | 4", "3: 3 | 4", "4:", "5: 5 | 6", "6: 5 | 6", "7:"});
  CHECK(reportsOf("[RANGE 2s TUMBLING]") == Lines{"2: 1 | 2 | 3 | 4", "4:", "6: 5 | 6", "8:"});
  CHECK(reportsOf("[RANGE 1s STEP 2s]") == Lines{"2: 3 | 4", "4:"});
  CHECK(reportsOf("[FROM NOW-3s TO NOW-2s STEP 1s]") == Lines{"3: 1 | 2", "4: 3 | 4", "5:", "7: 5 | 6", "8:"});
  CHECK(reportsOf("[RANGE 1s]") == Lines{"1: 1 | 2", "2: 3", "2: 3 | 4", "3:", "4.5: 5 | 6", "5.5:"});
  CHECK(reportsOf("[NOW]") ==
        Lines{"1: 1 | 2", "1.000000001:", "2: 3", "2: 3 | 4", "2.000000001:", "4.5: 5 | 6", "4.500000001:"});
}

TEST_CASE("count windows") {
  CHECK(reportsOf("[TRIPLES 1]") == Lines{"1: 2", "2: 3", "2: 4", "4.5: 6"});
  CHECK(reportsOf("[ELEMENTS 2]") == Lines{"1: 1 | 2", "2: 1 | 2 | 3", "2: 3 | 4", "4.5: 4 | 5 | 6"});
  CHECK(reportsOf("[TRIPLES 2 STEP 3]") == Lines{"2: 2 | 3", "4.5: 5 | 6"});
  CHECK(reportsOf("[ELEMENTS 1 STEP 3]") == Lines{"2: 4"});
  CHECK(reportsOf("[ALL]").back() == "4.5: 1 | 2 | 3 | 4 | 5 | 6");
}

TEST_CASE("COMPUTED EVERY replaces all other evaluations") {
  CHECK(reportsOf("[TRIPLES 1]", "REGISTER QUERY q COMPUTED EVERY 1s AS") == Lines{"1: 2", "2: 4", "5: 6"});
  CHECK(reportsOf("[RANGE 2s TUMBLING]", "REGISTER QUERY q COMPUTED EVERY 3s AS") ==
        Lines{"3: 1 | 2 | 3 | 4", "6: 5 | 6", "9:"});
}

TEST_CASE("a window is a set, and a triple stays until its last copy leaves") {
  Harness weir;
  weir.load(":x :v 2 .");
  weir.add("SELECT ?v FROM STREAM <s> [RANGE 2s STEP 1s] { ?x :v ?v }");
  weir.feed(element(1, ":x :v 1") + element(2, ":x :v 1, 2"));
  weir.complete(9);
  CHECK(weir.reports() == Lines{"1: 1 | 2", "2: 1 | 2", "3: 1 | 2", "4: 2"});
}

TEST_CASE("an element is evaluated before a window that closes at its instant") {
  Harness weir;
  weir.add(R"(SELECT RSTREAM ?last (COUNT(?v) AS ?closed) {
    STREAM <s> [TRIPLES 1] { ?x :v ?last } OPTIONAL { STREAM <s> [RANGE 2s TUMBLING] { ?x :v ?v } } } GROUP BY ?last)");
  weir.feed(element(1, ":x :v 1") + element(2, ":x :v 2"));
  weir.complete(9);
  CHECK(weir.reports() == Lines{"1: 1 0", "2: 2 0", "2: 2 2", "4: 2 0"});
}

TEST_CASE("a gap of years costs nothing, and steps count from 1970 before it too") {
  Harness weir;
  weir.add("SELECT ?v FROM STREAM <s> [RANGE 1ms STEP 1ms] { ?x :v ?v }");
  weir.add("SELECT ?v FROM STREAM <s> [RANGE 2s TUMBLING] { ?x :v ?v }", "tumbling");
  weir.feed(element(-1e9 - 1, ":x :v 1") + element(1, ":x :v 2"));
  weir.complete(4e9);
  CHECK(weir.engine.queryStatus("q").evaluations == 4);
  CHECK(weir.reports("tumbling") == Lines{"-1000000000: 1", "-999999998:", "2: 2", "4:"});
}

TEST_CASE("each clause makes its window part of the dataset") {
  const auto first = [](const std::string& query) {
    Harness weir;
    weir.load(":d :v 0 . :g { :d :v 7 } :h { :d :v 8 }");
    weir.configure({}, "s");
    weir.configure({}, "t");
    weir.add("REGISTER RSTREAM q COMPUTED EVERY 5s AS " + query);
    weir.feed(element(1, ":x :v 1", ":e1") + ":e1 :by :ann ." + element(2, ":x :v 2 ; :w 3", ":e2") +
              element(3, "", ":e3"));
    weir.feed(element(1, ":y :v 4"), "t");
    weir.complete(5);
    weir.complete(5, "t");
    return weir.reports().at(0).substr(2);
  };
  const std::string named = " FROM NAMED WINDOW :a ON <s> [ALL] FROM NAMED WINDOW :b ON <s> [TRIPLES 2] ";
  CHECK(first("SELECT ?v FROM STREAM <s> [ALL] FROM WINDOW :w ON <t> [ALL] { ?x :v ?v }") == " 0 | 1 | 2 | 4");
  CHECK(first("SELECT ?v FROM :g FROM STREAM <t> [ALL] { ?x :v ?v }") == " 4 | 7");
  CHECK(first("SELECT ?g ?v FROM :g FROM NAMED STREAM <t> [ALL] { GRAPH ?g { ?x :v ?v } }") == " t 4 | g 7 | h 8");
  CHECK(first("SELECT ?v FROM NAMED :g FROM NAMED STREAM <t> [ALL] { { ?x :v ?v } UNION { GRAPH ?g { ?x :v ?v } } }") ==
        " 0 | 4 | 7");
  CHECK(first("SELECT ?v" + named + "{ WINDOW :b { ?x :v ?v } }") == " 2");
  CHECK(first("SELECT ?w ?v" + named + "{ WINDOW ?w { ?x :v ?v } }") == " a 1 | a 2 | b 2");
  CHECK(first("SELECT ?s ?v { STREAM ?s [ALL] { ?x :v ?v } }") == " s 1 | s 2 | t 4");
  CHECK(first("SELECT ?v { STREAM <s> [ALL] { GRAPH ?g { ?x :v ?v ; :w 3 } } }") == " 2");
  CHECK(first("SELECT ?v ?t { STREAM <s> [ALL] { GRAPH ?g { ?x :v ?v } ?g prov:generatedAtTime ?t ; :by :ann } }") ==
        " 1 1000");
  CHECK(first("SELECT ?g ?n { STREAM <s> [ALL] { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } } }") ==
        " e1 1 | e2 2 | e3 0");
  CHECK(first("SELECT ?g { STREAM <s> [ALL] { ?g :by :ann } }").empty());
}

TEST_CASE("an element on arrival time has its stamp as metadata") {
  Harness weir;
  weir.add("SELECT ?t { STREAM <s> [NOW] { GRAPH ?g { ?x :v ?v } ?g prov:generatedAtTime ?t } }");
  weir.feed(":x :v 1 .");
  CHECK(weir.reports() == Lines{"1000: 1970-01-01T00:16:40Z"});
}

TEST_CASE("timestamp() is the time of the latest copy, and NOW() the evaluation's instant") {
  Harness weir;
  weir.load(":x :v 0 .");
  weir.add(
      "SELECT ?v (timestamp(?x, :v, ?v) AS ?t) (SECONDS(NOW()) AS ?s) FROM STREAM <s> [RANGE 3s STEP 2s] { ?x :v ?v }");
  weir.feed(element(1, ":x :v 1, 2") + element(1.5, ":x :v 1"));
  weir.complete(4);
  CHECK(weir.reports() == Lines{"2: 0 - 2 | 1 1500 2 | 2 1000 2", "4: 0 - 4 | 1 1500 4"});
}

TEST_CASE("a change to static data shows from the next evaluation") {
  Harness weir;
  weir.load(":x :in :a .");
  weir.add("SELECT ?r FROM NAMED WINDOW :w ON <s> [RANGE 9s STEP 1s] { WINDOW :w { ?x :v ?v } ?x :in ?r }");
  weir.feed(element(1, ":x :v 1"));
  weir.complete(1);
  weir.load(":x :in :b, :c .", LoadMode::Replace);
  CHECK(weir.reports() == Lines{"1: a"});
  weir.complete(2);
  CHECK(weir.reports() == Lines{"2: b | c"});
}

TEST_CASE("a one-shot query has SPARQL's dataset, and reads what the streams retain") {
  Harness weir;
  weir.load(":d :v 0 . :g { :d :v 7 }");
  CHECK(weir.answer("SELECT ?v FROM NAMED :g { ?x :v ?v }").empty());
  CHECK(weir.answer("SELECT ?v FROM :g { GRAPH ?g { ?x :v ?v } }").empty());
  weir.feed(element(1, ":x :v 1") + element(2.5, ":x :v 2") + element(3.5, ":x :v 3"));
  CHECK(weir.answer("SELECT ?v { STREAM <s> [RANGE 2s STEP 1s] { ?x :v ?v } }") == "2 | 3");
  CHECK_THROWS_AS(weir.answer("ASK { STREAM <t> [ALL] { ?x :v ?v } }"), InputError);
}

}  // namespace weir::test
