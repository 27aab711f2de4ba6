#include "tests/engine/query/harness.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

using namespace std::chrono_literals;

constexpr const char* eachValue = "SELECT ?v { STREAM <s> [ALL] { ?x :v ?v } }";
constexpr const char* twoStreams =
    "SELECT ?v { { STREAM <s> [ALL] { ?x :v ?v } } UNION { STREAM <t> [ALL] { ?x :v ?v } } }";

std::string value(double seconds, int number) {
  return element(seconds, ":x :v " + std::to_string(number));
}

}  // namespace

TEST_CASE("the elements of a request are sorted by time, stably") {
  Harness weir;
  weir.add(eachValue);
  const FeedResult result = weir.feed(value(3, 1) + value(1, 9) + value(1, 2));
  CHECK(result.elements == 3);
  CHECK(result.progress == at(3) - 1ns);
  CHECK(weir.reports() == Lines{"1: 9", "1: 2", "3: 1"});
}

TEST_CASE("an element at or before the progress is late") {
  Harness weir;
  weir.add(eachValue);
  weir.feed(value(5, 1));
  const FeedResult result = weir.feed(value(4, 2) + value(5, 3));
  CHECK(result.late == 1);
  CHECK(result.earliestLate == at(4));
  weir.complete(5);
  weir.complete(2);
  CHECK(weir.feed(value(5, 4)).late == 1);
  CHECK(weir.reports() == Lines{"5: 1", "5: 3"});
  CHECK(weir.engine.streamStatus("s").late == 2);
}

TEST_CASE("elements within the lateness wait, and reach queries in time order") {
  Harness weir;
  weir.configure({.lateness = 2s});
  weir.add(eachValue);
  weir.feed(value(5, 1));
  weir.feed(value(3, 2));
  weir.feed(value(4, 3));
  CHECK(weir.feed(value(2.999, 4)).late == 1);
  CHECK(weir.reports() == Lines{"3: 2"});
  CHECK(weir.engine.streamStatus("s").buffered == 2);
  weir.feed(value(7, 5));
  CHECK(weir.reports() == Lines{"4: 3", "5: 1"});
}

TEST_CASE("a message that fails changes nothing") {
  Harness weir;
  CHECK_THROWS_WITH(weir.feed(value(1, 1) + value(1000 + 86401, 2)), Catch::Matchers::EndsWith("server's clock"));
  CHECK_THROWS_AS(weir.feed(":x :v 0 ." + value(1, 1)), InputError);
  CHECK_THROWS_AS(weir.feed(value(1, 1), "no name"), InputError);
  CHECK(weir.engine.streams().empty());
  CHECK(weir.feed(value(1000 + 86400, 2)).elements == 1);
}

TEST_CASE("the first element decides the clock") {
  Harness weir;
  weir.add(eachValue);
  SECTION("event") {
    weir.feed(":x :v 1 .", "s", {at(7)});
    CHECK(weir.engine.streamStatus("s").settings.clock == Clock::Event);
    CHECK_THROWS_AS(weir.feed(":x :v 2 ."), InputError);
    CHECK_THROWS_AS(weir.configure({Clock::Arrival}), ConflictError);
    CHECK(weir.reports() == Lines{"7: 1"});
  }
  SECTION("arrival, which never goes back") {
    weir.feed(":x :v 1 .");
    weir.now = at(990);
    weir.feed(value(5, 2));
    CHECK(weir.reports() == Lines{"1000: 1", "1000: 2"});
  }
}

TEST_CASE("the time predicate reads times inside a graph") {
  Harness weir;
  weir.configure({.timePredicate = "urn:at"});
  weir.add(eachValue);
  weir.feed(":x :v 1 ; :at 2000, '1970-01-01T00:00:03Z'^^xsd:dateTime .");
  CHECK(weir.reports() == Lines{"3: 1"});
}

TEST_CASE("windows on an arrival stream close by the wall clock") {
  Harness weir;
  weir.add("SELECT ?v FROM STREAM <s> [RANGE 10s TUMBLING] { ?x :v ?v }");
  weir.tick(1001);
  weir.feed(":x :v 1 .");
  weir.tick(1010);
  CHECK(weir.reports().empty());
  weir.tick(1500);
  CHECK(weir.reports() == Lines{"1010: 1", "1020:"});
}

TEST_CASE("an idle event stream advances at the wall clock's speed") {
  Harness weir;
  weir.configure({.idle = 5s});
  weir.add("SELECT ?v FROM STREAM <s> [RANGE 10s TUMBLING] { ?x :v ?v }");
  weir.feed(value(8, 1));
  weir.tick(1006.9);
  CHECK(weir.reports().empty());
  weir.tick(1007.1);
  CHECK(weir.reports() == Lines{"10: 1"});
  weir.feed(value(11, 2));
  weir.tick(1012);
  CHECK(weir.engine.streamStatus("s").progress == at(11) - 1ns);
}

TEST_CASE("a query waits for its slowest stream, and takes ties in the order accepted") {
  Harness weir;
  weir.add(twoStreams);
  weir.feed(value(2, 1) + value(4, 2), "t");
  CHECK(weir.reports().empty());
  CHECK(weir.engine.queryStatus("q").waitingOn == "s");
  weir.feed(value(1, 3) + value(2, 4));
  CHECK(weir.reports() == Lines{"1: 3", "2: 1", "2: 4"});
  weir.complete(9);
  CHECK(weir.reports() == Lines{"4: 2"});
  CHECK(weir.engine.queryStatus("q").waitingOn == "t");
}

TEST_CASE("ties can go by the order of the streams instead") {
  Harness weir({.tiesByStream = true});
  weir.configure({}, "t");
  weir.add(twoStreams);
  weir.feed(value(2, 1));
  weir.feed(value(2, 2), "t");
  weir.feed(value(2, 3) + value(3, 4), "t");
  CHECK(weir.reports() == Lines{"2: 2", "2: 3", "2: 1"});
}

TEST_CASE("a stream that has never spoken does not silence one on arrival time") {
  Harness weir;
  weir.add(twoStreams);
  weir.feed(":x :v 1 .");
  CHECK(weir.reports() == Lines{"1000: 1"});
  weir.feed(value(5, 2), "t");
  CHECK(weir.reports().empty());
  CHECK(weir.engine.queryStatus("q").late == 1);
  CHECK(weir.engine.streamStatus("t").late == 0);
}

TEST_CASE("a stream that is idle from the start holds no query back") {
  Harness weir;
  weir.configure({.idle = 5s}, "t");
  weir.add(twoStreams);
  weir.feed(value(1, 1));
  CHECK(weir.reports().empty());
  weir.tick(1005);
  CHECK(weir.reports() == Lines{"1: 1"});
}

TEST_CASE("a new query starts empty, or on what the streams retain") {
  Harness weir;
  weir.configure({.retention = 2s});
  weir.feed(value(1, 1) + value(2, 2) + value(3, 3));
  weir.add(eachValue, "new");
  weir.add(eachValue, "earliest", true);
  weir.feed(value(4, 4));
  CHECK(weir.reports("new") == Lines{"4: 4"});
  CHECK(weir.reports("earliest") == Lines{"2: 2", "3: 3", "4: 4"});
  CHECK(weir.engine.elements("s", 2, 10).size() == 2);
  CHECK_THROWS_AS(weir.engine.elements("s", 1, 10), GoneError);
}

TEST_CASE("retention spares what a waiting query has yet to take") {
  Harness weir({.retainedBytes = 0});
  weir.add(twoStreams);
  weir.feed(value(1, 1) + value(2, 2));
  CHECK(weir.engine.streamStatus("s").retained == 2);
  weir.complete(5, "t");
  CHECK(weir.reports() == Lines{"1: 1", "2: 2"});
  CHECK(weir.engine.streamStatus("s").retained == 0);
}

TEST_CASE("blank labels are local to their message") {
  Harness weir;
  weir.add("SELECT (COUNT(DISTINCT ?x) AS ?n) { STREAM <s> [ALL] { ?x :v ?v } }");
  weir.feed(element(1, "_:b :v 1") + element(2, "_:b :v 2"));
  weir.feed(element(3, "_:b :v 3"));
  CHECK(weir.reports() == Lines{"1: 1", "3: 2"});
}

TEST_CASE("terms that have left every window are freed") {
  Harness weir;
  weir.add("SELECT ?x (MAX(CONCAT(?v, '!')) AS ?m) FROM STREAM <s> [RANGE 2s STEP 1s] { ?x :v ?v } GROUP BY ?x");
  const std::string padding(4000, 'x');
  constexpr int elements = 4000;
  for (int n = 1; n <= elements; ++n) {
    weir.now = at(n);
    weir.feed(element(n, ":x" + std::to_string(n) + " :v '" + padding + std::to_string(n) + "'"));
    weir.received.clear();
    if (n == elements) CHECK(weir.reports() == Lines{"3999: x3998 " + padding + "3998! | x3999 " + padding + "3999!"});
    weir.reports();
  }
  CHECK(weir.engine.termCount() < 2000);
  weir.engine.removeQuery("q");
  CHECK(weir.engine.termCount() == 0);
}

}  // namespace weir::test
