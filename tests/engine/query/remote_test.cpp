// What a registered query fetches must act as static data does, through waits and restarts.

#include "engine/rdf/read.hpp"
#include "engine/remote/read_answer.hpp"
#include "tests/engine/query/scenario.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

constexpr const char* documentUrl = "http://data.invalid/g";

RemoteAnswer documentOf(const std::string& turtle) {
  return readDocument({documentUrl}, withPrefixes(turtle), {});
}

/// The endpoint http://eN.invalid/ has one solution, which binds its only variable to N.
RemoteAnswer solutionOf(const RemoteRequest& request) {
  const std::string binding = fmt::format(R"("n":{{"type":"literal","value":"{}"}})", request.url.substr(8, 1));
  return readSolutions(request, R"({"results":{"bindings":[{)" + binding + "}]}}", {});
}

void add(Harness& weir, const std::string& query, const RemoteAnswers& answers) {
  QueryRequest request = weir.request(query);
  request.name = "q";
  weir.engine.registerQuery(std::move(request), weir.now, &answers);
}

/// Returns whether there were any.
bool answerDueRequests(Harness& weir) {
  const std::vector<RemoteRequest> due = weir.engine.takeDueRequests(weir.now);
  for (const RemoteRequest& request : due) {
    RemoteAnswer answer = solutionOf(request);
    answer.expires = weir.now + std::chrono::seconds(1);
    weir.engine.supply(request, answer);
  }
  return !due.empty();
}

void compareFetchedGraphWithStored(unsigned seed) {
  Generator generator(seed);
  const std::string query =
      fmt::format("SELECT {0} * FROM <{1}> FROM NAMED <{1}> FROM NAMED WINDOW :a ON <s> {2}",
                  generator.pick({"RSTREAM", "ISTREAM", "DSTREAM"}), documentUrl, randomWindow(generator)) +
      " FROM NAMED WINDOW :b ON <s> [ALL] FROM STREAM <s> " + randomWindow(generator) + generator.expand(" { %g }", 2);
  INFO("seed " << seed << "\n" << query);
  Harness stored;
  Saved fetching;
  const auto store = [&](const std::string& turtle) {
    stored.engine.load({GraphTarget::Kind::Named, documentUrl}, readRdf(withPrefixes(turtle), {}), LoadMode::Replace);
  };
  store(":n1 :p :n2 .");
  stored.add(query);
  add(*fetching.weir, query, {{{{documentUrl}, documentOf(":n1 :p :n2 .")}}});
  for (int step = 1; step < 30; ++step) {
    const std::string turtle = turtleOf(generator.triples(generator.below(5)));
    if (generator.below(3) == 0) {
      store(turtle);
      fetching->engine.supply({documentUrl}, documentOf(turtle));
    } else {
      for (Harness* weir : {&stored, fetching.weir.get()}) weir->feed(element(step * 0.5, turtle));
    }
    REQUIRE(takeReports(*fetching.weir) == takeReports(stored));
    if (generator.below(3) == 0) fetching.restart();
  }
}

void compareWaitingWithStored(unsigned seed) {
  Generator generator(seed);
  const std::string head =
      fmt::format("SELECT {} ?e ?n {{ STREAM <s> {} {{ ?x :at ?e }} FILTER EXISTS {{ :k :p ?any }}",
                  generator.pick({"RSTREAM", "ISTREAM", "DSTREAM"}), randomWindow(generator));
  INFO("seed " << seed << "\n" << head);
  Harness stored;
  Saved waiting;
  const auto both = [&](const Action& action) { action(stored), action(*waiting.weir); };
  both([](Harness& weir) { weir.load(":k :p :first ."); });
  for (int n = 0; n < 6; ++n) stored.load(fmt::format("<http://e{0}.invalid/> {{ :e :n '{0}' }}", n));
  stored.add(head + " GRAPH ?e { :e :n ?n } }");
  add(*waiting.weir, head + " SERVICE ?e { :e :n ?n } }", {});

  std::string reports;
  double now = 1;
  for (int step = 0; step < 40; ++step) {
    now += generator.below(10) == 0 ? 6 : 0.25 * generator.below(3);
    waiting->now = at(now);
    const std::string triple = fmt::format(":x{} :at <http://e{}.invalid/>", generator.below(2), generator.below(6));
    both([&](Harness& weir) { weir.feed(element(now, triple)); });
    // It concerns the query and changes no result, so it does not matter that a waiting query sees it early.
    if (generator.below(4) == 0) both([&](Harness& weir) { weir.load(fmt::format(":k :p {} .", step)); });
    if (generator.below(2) == 0) answerDueRequests(*waiting.weir);
    reports += takeReports(*waiting.weir);
    if (generator.below(3) != 0) continue;
    waiting.restart();
    if (generator.below(2) == 0) waiting->engine.resume();
  }
  both([&](Harness& weir) { weir.complete(now + 10); });
  do {
    waiting->engine.resume();
  } while (answerDueRequests(*waiting.weir));
  REQUIRE(reports + takeReports(*waiting.weir) == takeReports(stored));
}

}  // namespace

TEST_CASE("a fetched graph that is renewed gives the reports of a stored one that is replaced") {
  for (unsigned seed = 0; seed < 60; ++seed) compareFetchedGraphWithStored(seed);
}

TEST_CASE("a query that waits for endpoints loses no evaluation, whenever it is restarted") {
  for (unsigned seed = 0; seed < 100; ++seed) compareWaitingWithStored(seed);
}

TEST_CASE("fetched data acts as stored data, on many more seeds", "[.thorough]") {
  for (unsigned seed = 100; seed < 2000; ++seed) {
    compareFetchedGraphWithStored(seed);
    compareWaitingWithStored(seed);
  }
}

TEST_CASE("answers that no window needs any more are dropped, with their records") {
  Saved weir;
  add(*weir.weir, "SELECT * { STREAM <s> [ELEMENTS 1] { ?x :at ?e } SERVICE ?e { :e :n ?n } }", {});
  for (int n = 0; n < 5; ++n) {
    weir->feed(element(n, fmt::format(":x :at <http://e{}.invalid/>", n)));
    answerDueRequests(*weir.weir);
  }
  weir.save();
  CHECK(weir.records.count(RecordKind::Fetched) == 5);
  CHECK(weir->engine.takeDueRequests(at(60)).size() == 1);
  weir.save();
  CHECK(weir.records.count(RecordKind::Fetched) == 1);
  weir->engine.removeQuery("q");
  weir.save();
  CHECK(weir.records.count(RecordKind::Fetched) == 0);
}

}  // namespace weir::test
