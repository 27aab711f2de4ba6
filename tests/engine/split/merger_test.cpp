#include <fmt/format.h>

#include "engine/saved/records.hpp"
#include "engine/sharing/kinship.hpp"
#include "tests/engine/split/rig.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

constexpr const char* changes = "SELECT ISTREAM * { STREAM <s> [RANGE 10s] { ?a :v ?v } }";

std::string readings(int first, int count, const std::string& padding = {}) {
  std::string triples;
  for (int n = first; n < first + count; ++n) triples += fmt::format(":n{0} :v '{0}{1}' . ", n, padding);
  return triples;
}

}  // namespace

TEST_CASE("each key has one owner, which no release may change") {
  std::string owners;
  for (int n = 0; n < 16; ++n) {
    for (std::size_t index = 0; index < 4; ++index) {
      if (Part{index, 4}.owns(TermView(fmt::format("<urn:n{}>", n)))) owners += std::to_string(index);
    }
  }
  CHECK(owners == "2302221031031003");
}

TEST_CASE("a part keeps only the terms of its share, and its plan says which that is") {
  const std::string filter = GENERATE("", "FILTER(?v != 'x')");
  Rig rig("SELECT * { STREAM <s> [RANGE 10s] { ?a :v ?v " + filter + " } }", 4);
  rig.feed(1, readings(0, 1000));
  rig.finish();
  CHECK(linesOf(rig.merged) == linesOf(rig.expected));
  CHECK(rig.whole().dictionary.size() > 2000);
  for (std::size_t part = 0; part < 4; ++part) {
    CHECK(rig.part(part).dictionary.size() > 400);
    CHECK(rig.part(part).dictionary.size() < 600);
  }
  CHECK(formatPlan(rig.part(1).query->describe()).find("2 of 4, by ?a") != std::string::npos);
}

TEST_CASE("a report waits for a silent part, even within one instant") {
  Rig rig(changes, 2);
  rig.feed(1, ":n0 :v 1");
  rig.advance(0, 1);
  rig.advance(1, 1);
  const std::size_t speaker = rig.unsent(0).empty() ? 1 : 0;
  rig.collect(1 - speaker);
  rig.feed(1, ":n0 :v 2");
  rig.advance(speaker, 1);
  rig.collect(speaker);
  rig.drain();
  CHECK(rig.merged.size() == 1);
  CHECK(rig.merger().progress() < at(1));
  rig.complete(1);
  rig.finish();
  CHECK(rig.merged.size() == 2);
  CHECK(rig.merger().progress() == at(1));
}

TEST_CASE("the Merger saves no result that it can do without") {
  const std::string query = GENERATE("SELECT RSTREAM DISTINCT ?v { @ }", "SELECT ISTREAM * { @ }", "ASK ISTREAM { @ }",
                                     "SELECT ISTREAM DISTINCT ?v { @ }", "SELECT DSTREAM * { @ } LIMIT 1");
  Rig rig(std::string(query).replace(query.find('@'), 1, "STREAM <s> [ALL] { ?a :v ?v }"), 2);
  rig.feed(1, readings(0, 500));
  rig.finish();
  CHECK(rig.merger().save().size() < 150);
}

TEST_CASE("the Merger keeps its rows when it frees unused terms") {
  Rig rig("SELECT ISTREAM * { STREAM <s> [ELEMENTS 2] { ?a :v ?v } } ORDER BY ?v LIMIT 15", 2);
  for (int second = 1; second <= 12; ++second) rig.feed(second, readings(second * 10, 10, std::string(100'000, 'x')));
  rig.finish();
  CHECK(rig.merged.size() == 12);
  CHECK((linesOf(rig.merged) == linesOf(rig.expected)));
}

TEST_CASE("a part fails before it sends more copies of a row than its memory could hold") {
  Rig rig("SELECT ?a { STREAM <s> [NOW] { ?a :v ?v, ?w, ?x } }", 2);
  std::string triples;
  for (int n = 0; n < 60; ++n) triples += fmt::format(":{} :v {} . ", std::string(200, 'n'), n);
  rig.feed(1, triples);
  const std::size_t owner = Part{0, 2}.owns(rig.expected.at(0).report.rows.at(0, 0)) ? 0 : 1;
  rig.part(owner).limits.queryBytes = std::size_t{20} << 20;
  CHECK_THROWS_AS(rig.advance(owner, 1), LimitError);
  CHECK(rig.unsent(owner).empty());
}

TEST_CASE("a solution keeps its random value when its part is restored") {
  Rig rig("SELECT RSTREAM ?a (STRUUID() AS ?id) { STREAM <s> [RANGE 5s STEP 1s] { ?a :v ?v } }", 2);
  rig.feed(1, readings(0, 8));
  for (const double second : {1, 2}) {
    rig.complete(second);
    rig.finish();
    rig.restart(0);
    rig.restart(1);
  }
  REQUIRE(rig.merged.size() == 2);
  std::set<std::string_view> ids;
  for (const Rig::Sent& sent : rig.merged) {
    REQUIRE(sent.report.rows.size() == 8);
    for (std::size_t row = 0; row < 8; ++row) ids.insert(sent.report.rows.at(row, 1).key());
  }
  CHECK(ids.size() == 8);
}

TEST_CASE("a partial report counts once, and one that is missing or malformed is an error") {
  Rig rig(changes, 2);
  rig.feed(1, readings(0, 10));
  rig.feed(2, readings(10, 10));
  rig.advance(0, 2);
  REQUIRE(rig.unsent(0).size() == 2);
  const auto [first, order] = rig.unsent(0)[0];
  Merger& merger = rig.merger();
  CHECK_THROWS_AS(merger.add(0, rig.unsent(0)[1].report, order), DamagedError);
  CHECK_THROWS_AS(merger.noteReached(0, rig.part(0).query->snapshot()), DamagedError);
  CHECK_THROWS_AS(merger.add(0, rig.expected[0].report, order), DamagedError);
  merger.add(0, first, order);
  rig.finish();
  CHECK(linesOf(rig.merged) == linesOf(rig.expected));
}

TEST_CASE("a saved Merger that is cut short or has other parts is an error") {
  Rig rig(changes, 2);
  rig.feed(1, readings(0, 10));
  rig.advance(0, 1);
  rig.collect(0);
  const std::string saved = rig.merger().save();
  for (std::size_t size = 0; size < saved.size(); ++size) {
    CHECK_THROWS_AS(rig.newMerger()->restore(saved.substr(0, size)), DamagedError);
  }
  CHECK_THROWS_AS(Rig(changes, 3).merger().restore(saved), DamagedError);
}

TEST_CASE("parts in one engine are not united") {
  const Compiled compiled(changes);
  Runner node(compiled, {}, "", {}, {});
  const auto areUnited = [&](Part one, Part other) {
    const Resources resources{node.dictionary, node.store, node.watchdog, node.limits};
    ContinuousQuery first(compiled.query, compiled.algebra, compiled.head, resources, 1, false, {}, one);
    ContinuousQuery second(compiled.query, compiled.algebra, compiled.head, resources, 2, false, {}, other);
    Kinship kinship;
    kinship.add(first.cohort());
    kinship.add(second.cohort());
    kinship.unite();
    return &first.cohort() == &second.cohort();
  };
  CHECK(areUnited({}, {}));
  CHECK_FALSE(areUnited({0, 2}, {1, 2}));
  CHECK_FALSE(areUnited({}, {0, 2}));
}

}  // namespace weir::test
