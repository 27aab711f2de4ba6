// Queries that share work must report exactly what each reports in an engine of its own.

#include "tests/engine/query/scenario.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

bool isShared(Harness& weir, const std::string& query) {
  return formatPlan(weir.engine.plan(query)).find("shared by") != std::string::npos;
}

/// Makes queries with the same windows and patterns, but other constants and other uses of the solutions.
class Family {
public:
  explicit Family(Generator& generator) : generator_(generator) {
    every_ = generator.pick({"", "", "", "COMPUTED EVERY 1s"});
    windows_ = "FROM NAMED WINDOW :a ON <s> " + randomWindow(generator);
    windows_ += generator.pick({" FROM STREAM <s> ", " FROM STREAM <t> "});
    windows_ += randomWindow(generator);
    patterns_ = generator.pick(
        {"WINDOW :a { :n%i :p ?a }", "WINDOW :a { ?a :p :n%i ; :v ?b }", "WINDOW :a { ?a :p :n%i } ?a ?c ?b",
         "WINDOW :a { :n%i :p ?a . :n%i :q ?b }", "WINDOW :a { ?a :p ?c ; :v ?b } FILTER(?c = :n%i) FILTER(?b > 0)",
         "?c :q ?a . ?a :v %i FILTER(sameTerm(:n%i, ?c))", "?a :p ?b . ?b :q ?c",
         "WINDOW :a { GRAPH ?c { :n%i ?b ?a } }", "WINDOW :a { ?a :p :n%i } GRAPH :g { ?a :q ?b }",
         "WINDOW :a { ?a :p :n%i } OPTIONAL { GRAPH :g { ?a :v ?b } }",
         "WINDOW :a { :n%i :p ?a FILTER NOT EXISTS { ?a :q ?b } }", "WINDOW :a { :n%i :p+ ?a }"});
  }

  std::string next(const std::string& name) {
    if (body_.empty() || generator_.below(3) != 0) {
      std::string form = generator_.pick({"SELECT @ * # {$}", "SELECT @ DISTINCT ?a # {$}", "ASK @ # {$}",
                                          "SELECT @ (COUNT(*) AS ?n) (SUM(?b) AS ?sum) # {$}",
                                          "SELECT @ ?a (MAX(?b) AS ?most) # {$} GROUP BY ?a ORDER BY ?a LIMIT 2",
                                          "CONSTRUCT @ { ?a :seen ?b . ?a :seen 1 } # {$}"});
      form.replace(form.find('@'), 1, generator_.pick({"RSTREAM", "ISTREAM", "DSTREAM"}));
      form.replace(form.find('#'), 1, windows_);
      body_ = form.replace(form.find('$'), 1, generator_.expand(patterns_));
    }
    return fmt::format("REGISTER QUERY {} {} AS {}", name, every_, body_);
  }

private:
  Generator& generator_;
  std::string every_;
  std::string windows_;
  std::string patterns_;
  std::string body_;
};

/// One engine with all queries, and one for each.
class Comparison {
public:
  static constexpr int queryCount = 6;

  explicit Comparison(bool restarts) : restarts_(restarts) {
    if (!restarts) together_.weir = std::make_unique<Harness>();
    together_->now = at(0);
    for (Harness& weir : alone_) weir.now = at(0);
  }

  static std::string nameOf(int query) { return fmt::format("q{}", query); }

  void actOnAll(const Action& action) {
    action(*together_.weir);
    for (Harness& weir : alone_) action(weir);
  }

  void toggle(int query, Family& family, bool fromEarliest) {
    const std::string name = nameOf(query);
    const std::string text = family.next(name);
    for (Harness* weir : {together_.weir.get(), &alone_[query]}) {
      if (isThere_[query]) {
        weir->engine.removeQuery(name);
      } else {
        weir->add(text, name, fromEarliest && !restarts_);
      }
    }
    isThere_[query] = !isThere_[query];
  }

  void pause(int query, bool paused) {
    if (!isThere_[query]) return;
    for (Harness* weir : {together_.weir.get(), &alone_[query]}) weir->engine.setPaused(nameOf(query), paused);
  }

  void compare(Generator& generator) {
    const std::vector<Report> all = std::exchange(together_->received, {});
    for (int query = 0; query < queryCount; ++query) {
      INFO(nameOf(query));
      std::ranges::copy_if(all, std::back_inserter(together_->received),
                           [&](const Report& report) { return report.head->source == nameOf(query); });
      REQUIRE(takeReports(*together_.weir) == takeReports(alone_[query]));
      if (!isThere_[query]) continue;
      const QueryStatus got = together_->engine.queryStatus(nameOf(query));
      const QueryStatus expected = alone_[query].engine.queryStatus(nameOf(query));
      INFO(got.text);
      REQUIRE(std::tie(got.error, got.elements, got.late, got.evaluations, got.rows, got.progress) ==
              std::tie(expected.error, expected.elements, expected.late, expected.evaluations, expected.rows,
                       expected.progress));
      hasShared |= isShared(*together_.weir, nameOf(query));
    }
    if (restarts_) generator.below(10) == 0 ? together_.restart() : together_.save();
  }

  bool hasShared = false;

private:
  bool restarts_;
  Saved together_;
  std::array<Harness, queryCount> alone_;
  std::array<bool, queryCount> isThere_{};
};

bool checkSeed(unsigned seed) {
  INFO("seed " << seed);
  Generator generator(seed);
  Family family(generator);
  Comparison engines(seed % 2 == 0);
  engines.actOnAll([](Harness& weir) { weir.configure({}, "s"), weir.configure({}, "t"); });
  for (int query = generator.below(4); query-- > 0;) engines.toggle(query, family, false);
  double now = 1;
  for (int step = 0; step < 120; ++step) {
    INFO("step " << step);
    now += generator.below(20) == 0 ? 6 : 0.25 * generator.below(3);
    engines.actOnAll([&](Harness& weir) { weir.tick(now); });
    const int query = generator.below(Comparison::queryCount);
    switch (generator.below(12)) {
      case 0: engines.toggle(query, family, generator.below(2) == 0); break;
      case 1: engines.pause(query, generator.below(3) == 0); break;
      default: engines.actOnAll(randomAction(generator, now));
    }
    engines.compare(generator);
  }
  return engines.hasShared;
}

void checkSeeds(unsigned first, unsigned count) {
  CHECK(countSeeds(first, count, checkSeed) > count / 3);
}

std::string readingsOf(const std::string& sensor, const std::string& selected = "?value") {
  return fmt::format("SELECT ISTREAM {} FROM STREAM <s> [RANGE 2s STEP 1s] {{ ?o :by :{} ; :is ?value }}", selected,
                     sensor);
}

}  // namespace

TEST_CASE("sharing changes no report") {
  checkSeeds(0, 80);
}

TEST_CASE("sharing changes no report, on many more seeds", "[.thorough]") {
  checkSeeds(80, 4000);
}

TEST_CASE("a query that comes later sees only later elements, and shares once its window has filled") {
  Harness weir;
  weir.add(readingsOf("a"), "first");
  weir.feed(element(1, ":o1 :by :b ; :is 1"));
  weir.add(readingsOf("b"), "second");
  weir.feed(element(2, ":o2 :by :b"));
  weir.complete(2);
  CHECK_FALSE(isShared(weir, "second"));
  weir.complete(3);
  weir.feed(element(3.5, ":o2 :is 2 . :o3 :by :b ; :is 3 . :o4 :by :a ; :is 4"));
  CHECK(isShared(weir, "first"));
  CHECK(isShared(weir, "second"));
  weir.complete(4);
  CHECK(weir.reports("first") == Lines{"4: 4"});
  CHECK(weir.reports("second") == Lines{"4: 3"});
}

TEST_CASE("a query that passes its limit fails alone, though it shares its join") {
  Harness weir({.limits = {.queryBytes = 1 << 20}});
  weir.add(readingsOf("a"), "modest");
  std::string doubled = "?value";
  for (int times = 0; times < 7; ++times) doubled = fmt::format("CONCAT({0}, {0})", doubled);
  weir.add(readingsOf("a", "(" + doubled + " AS ?long)"), "greedy");
  weir.feed(element(1, ":o :by :a ; :is \"" + std::string(20'000, 'x') + '"'));
  REQUIRE(isShared(weir, "modest"));
  weir.complete(1);
  CHECK(weir.engine.queryStatus("greedy").error.ends_with("max-query-memory"));
  weir.feed(element(2, ":o2 :by :a ; :is 2"));
  weir.complete(2);
  CHECK(weir.reports("modest").size() == 2);
}

TEST_CASE("a copy that has caught up does not repeat what a change to static data owes the original") {
  Harness weir;
  const std::string query = "SELECT ISTREAM ?place FROM STREAM <s> [RANGE 5s STEP 1s] { ?s :p ?o . ?o :in ?place }";
  weir.add(query, "original");
  weir.feed(element(1, ":a :p :b"));
  weir.complete(1);
  weir.load(":b :in :town .");
  weir.add(query, "copy", true);
  weir.complete(3);
  CHECK(weir.reports("original") == Lines{"2: town"});
  CHECK(weir.reports("copy") == Lines{"1: town"});
}

}  // namespace weir::test
