// An engine that is saved and made again, at any point, must go on exactly as one that never stopped.

#include "tests/engine/query/scenario.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

/// Returns whether there were reports.
bool checkSeed(unsigned seed) {
  Generator generator(seed);
  const std::string upstream = randomRegistration(generator, "made", "s", true);
  const std::string query = randomRegistration(generator, "q", generator.below(3) == 0 ? "made" : "s", false);
  INFO("seed " << seed << "\n" << upstream << "\n" << query);
  Harness steady;
  steady.now = at(0);
  Saved saved;
  bool reported = false;
  const auto both = [&](const Action& action) {
    action(steady);
    action(*saved.weir);
    const std::string expected = takeReports(steady);
    REQUIRE(takeReports(*saved.weir) == expected);
    reported |= !expected.empty();
    if (const int choice = generator.below(4); choice != 0) choice == 1 ? saved.save() : saved.restart();
  };

  const StreamSettings late{.lateness = std::chrono::milliseconds(500 * generator.below(3))};
  const StreamSettings other{.clock = generator.below(4) == 0 ? std::optional(Clock::Arrival) : std::nullopt};
  both([&](Harness& weir) { weir.configure(late, "s"), weir.configure(other, "t"); });
  both([&](Harness& weir) { weir.add(upstream, "made"), weir.add(query, "q"); });
  double now = 1;
  for (int step = 0; step < 50; ++step) {
    INFO("step " << step);
    now += generator.below(12) == 0 ? 6 : 0.25 * generator.below(3);
    both([&](Harness& weir) { weir.tick(now); });
    both(randomAction(generator, now));
    if (generator.below(12) != 0) continue;
    both([paused = generator.below(3) == 0](Harness& weir) { weir.engine.setPaused("q", paused); });
  }
  for (const char* name : {"made", "q"}) {
    const QueryStatus expected = steady.engine.queryStatus(name);
    const QueryStatus got = saved->engine.queryStatus(name);
    CHECK(std::tie(got.error, got.elements, got.late, got.evaluations, got.rows) ==
          std::tie(expected.error, expected.elements, expected.late, expected.evaluations, expected.rows));
  }
  return reported;
}

void checkSeeds(unsigned first, unsigned count) {
  CHECK(countSeeds(first, count, checkSeed) > count / 2);
}

}  // namespace

TEST_CASE("restarts change no report") {
  checkSeeds(0, 60);
}

TEST_CASE("restarts change no report, on many more seeds", "[.thorough]") {
  checkSeeds(60, 2000);
}

TEST_CASE("a solution keeps its random values across a restart") {
  Saved weir;
  const std::string body = " ?s ?id FROM STREAM <s> [RANGE 3s STEP 1s] { ?s :p ?o . ?o :in ?x BIND(STRUUID() AS ?id) }";
  weir->load(":b :in :town .");
  weir->add("SELECT RSTREAM" + body, "all");
  weir->add("SELECT ISTREAM" + body, "new");
  weir->feed(element(1, ":a :p :b"));
  weir->complete(1);
  const std::string row = weir->reports("all").at(0).substr(3);
  CHECK(weir->reports("new").size() == 1);
  weir->load("", LoadMode::Replace);
  weir.restart();
  weir->load(":b :in :town .");
  weir.restart();
  weir->complete(2);
  CHECK(weir->reports("all") == Lines{"2: " + row});
  CHECK(weir->reports("new").empty());
  weir->complete(5);
  weir.save();
  CHECK(weir.records.count(RecordKind::Draws) == 0);
}

TEST_CASE("the records follow the windows and the data, not the uptime") {
  Saved weir;
  weir->add("SELECT * { STREAM <s> [RANGE 5s STEP 1s] { ?s :p ?o } STREAM <s> [TRIPLES 3] { ?s :p ?x } }");
  for (int second = 1; second <= 600; ++second) {
    weir->feed(element(second, fmt::format(":a :p :b{}", second)));
    weir->load(fmt::format(":a :p {0} ; :q {0} ; :r {0} .", second), LoadMode::Replace);
    weir.save();
  }
  CHECK(weir.records.count(RecordKind::Elements) <= 7);
  CHECK(weir.records.count(RecordKind::Static) < 400);
  weir->engine.removeQuery("q");
  weir->engine.removeStream("s");
  weir.save();
  for (const RecordKind kind : {RecordKind::Elements, RecordKind::Stream, RecordKind::Query, RecordKind::QueryState}) {
    CHECK(weir.records.count(kind) == 0);
  }
}

TEST_CASE("a query that waits keeps its backlog in the records, and loses none of it") {
  Saved weir;
  weir->add("SELECT (COUNT(*) AS ?n) FROM STREAM <s> [RANGE 100s STEP 100s] FROM STREAM <t> [NOW] { ?s :p ?o }");
  for (int second = 1; second <= 100; ++second) {
    weir->feed(element(second, fmt::format(":a :p :b{}", second)));
    weir.save();
  }
  weir->tick(1);
  CHECK(weir->engine.streamStatus("s").retained == 0);
  weir->complete(100);
  weir->complete(100, "t");
  CHECK(weir->reports() == Lines{"100: 100"});
}

TEST_CASE("elements that were saved early count only with their commit") {
  Saved weir;
  const auto feed = [&](int first, int last) {
    for (int second = first; second <= last; ++second) weir->feed(element(second, fmt::format(":a :p {}", second)));
  };
  const auto saveEarly = [&] {
    Edits edits;
    weir->engine.takeEarlyEdits("s", edits);
    weir.records.apply(edits);
  };
  weir->add("SELECT (SUM(?o) AS ?sum) FROM STREAM <s> [RANGE 100s STEP 100s] { ?s :p ?o }");
  feed(1, 2);
  saveEarly();
  CHECK(weir.records.count(RecordKind::Elements) == 0);
  weir.save();
  feed(50, 51);
  saveEarly();
  CHECK(weir.records.count(RecordKind::Elements) == 2);
  weir.weir.reset();
  weir.restart();
  CHECK(weir->engine.streamStatus("s").elements == 2);

  feed(3, 5);
  if (GENERATE(false, true)) saveEarly();
  weir.restart();
  weir->complete(100);
  CHECK(weir->reports() == Lines{"100: 15"});
}

TEST_CASE("the time that the server was down is not a stream's silence") {
  Saved weir;
  weir->configure({.idle = std::chrono::seconds(10)});
  weir->feed(element(1, ":a :p 1"));
  weir->now = at(3600);
  weir.restart();
  weir->tick(3601);
  CHECK(weir->feed(element(2, ":a :p 2")).late == 0);
}

TEST_CASE("a missing record is damage, not a smaller state") {
  const RecordKind kind = GENERATE(RecordKind::Engine, RecordKind::Static, RecordKind::Stream, RecordKind::Elements,
                                   RecordKind::Waiting, RecordKind::Query, RecordKind::QueryState);
  Saved weir;
  weir->configure({.lateness = std::chrono::seconds(2)});
  weir->load(":a :p :b .");
  weir->add("SELECT * { STREAM <s> [ALL] { ?s :p ?o } }");
  weir->feed(element(1, ":a :p 1") + element(5, ":a :p 2"));
  weir.save();
  std::erase_if(weir.records.shelves, [&](const auto& shelf) { return shelf.first.kind == kind; });
  CHECK_THROWS_AS(Harness({.records = &weir.records}).engine.restore(at(0)), DamagedError);
}

TEST_CASE("elements that come between a change of static data and its commit are reported once") {
  Saved saved;
  saved->add("SELECT ISTREAM ?x ?name { STREAM <s> [RANGE 10s STEP 2s] { ?x :on 1 } ?x :name ?name }");
  saved->feed(element(1, ":a :on 1"));
  saved->complete(2);
  saved->load(":a :name 'A' . :b :name 'B' .");
  saved->feed(element(3, ":b :on 1"));
  saved.restart();
  saved->complete(4);
  CHECK(saved->reports() == Lines{"4: a A | b B"});
}

}  // namespace weir::test
