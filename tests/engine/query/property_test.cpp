// Random queries on random streams and changing static data. Each incremental report must equal what the reference
// gives when it evaluates the windows' content from scratch.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/engine/query/generator.hpp"
#include "tests/engine/query/harness.hpp"
#include "tests/engine/query/reference.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

using Bag = std::multiset<Reference::Solution>;

Bag solutionsOf(const Report& report) {
  Bag solutions;
  for (std::size_t row = 0; row < report.rows.size(); ++row) {
    Reference::Solution solution;
    for (std::size_t column = 0; column < report.rows.width(); ++column) {
      if (const TermView term = report.rows.at(row, column)) solution[report.head->variables[column]] = term.key();
    }
    solutions.insert(solution);
  }
  return solutions;
}

Bag without(const Bag& all, const Bag& some) {
  Bag rest;
  std::ranges::set_difference(all, some, std::inserter(rest, rest.end()));
  return rest;
}

Reference::Graph lastSeconds(const std::vector<Reference::Graph>& seconds, std::size_t count) {
  Reference::Graph content;
  for (std::size_t n = seconds.size() - std::min(count, seconds.size()); n < seconds.size(); ++n) {
    content.insert(seconds[n].begin(), seconds[n].end());
  }
  return content;
}

/// Returns whether the query ever had a solution.
bool checkSeed(unsigned seed) {
  Generator generator(seed);
  const std::string streamOperator = std::array{"RSTREAM", "ISTREAM", "DSTREAM"}[seed % 3];
  const std::string query = "SELECT " + streamOperator + R"( * FROM NAMED WINDOW :a ON <s> [RANGE 3s STEP 1s]
    FROM NAMED WINDOW :b ON <t> [RANGE 2s STEP 1s] FROM STREAM <t> [RANGE 1s STEP 1s] )" +
                            generator.expand("{ %g }", 4);
  INFO("seed " << seed << ": " << query);
  Harness weir;
  Reference reference;
  Reference::Graph stored;
  const auto changeStore = [&] {
    for (Reference::Graph* graph : {&stored, &reference.graphs["<urn:g>"], &reference.graphs["<urn:h>"]}) {
      std::erase_if(*graph, [&](const auto&) { return generator.below(3) == 0; });
      graph->merge(generator.triples(3));
    }
    weir.load(fmt::format("{} :g {{ {} }} :h {{ {} }}", turtleOf(stored), turtleOf(reference.graphs["<urn:g>"]),
                          turtleOf(reference.graphs["<urn:h>"])),
              LoadMode::Replace);
  };
  changeStore();
  weir.add(query);
  const ast::Query tree = parsed(query);

  std::map<std::string, std::vector<Reference::Graph>> history{{"s", {}}, {"t", {}}};
  Bag before;
  bool matched = false;
  for (int second = 1; second <= 8; ++second) {
    for (auto& [stream, seconds] : history) seconds.emplace_back();
    for (const double time : {second - 0.5, second + 0.0}) {
      for (auto& [stream, seconds] : history) {
        Reference::Graph triples = generator.triples(1 + generator.below(2));
        weir.feed(element(time, turtleOf(triples)), stream);
        seconds.back().merge(triples);
      }
      if (generator.below(4) == 0) changeStore();
    }
    // Deleting a query sweeps the dictionary, which shows up any term that an operator fails to mark.
    weir.add("ASK { STREAM <s> [NOW] {} }", "sweeper");
    weir.engine.removeQuery("sweeper");
    weir.received.clear();
    for (const auto& [stream, seconds] : history) weir.complete(second, stream);

    reference.windows = {{"<urn:a>", lastSeconds(history["s"], 3)}, {"<urn:b>", lastSeconds(history["t"], 2)}};
    reference.graphs[""] = history["t"].back();
    reference.graphs[""].insert(stored.begin(), stored.end());
    const Reference::Solutions solutions = reference.select(tree.select);
    const Bag now(solutions.begin(), solutions.end());
    const Bag expected = streamOperator == "RSTREAM"   ? now
                         : streamOperator == "ISTREAM" ? without(now, before)
                                                       : without(before, now);
    INFO("second " << second << " " << weir.engine.queryStatus("q").error);
    REQUIRE(weir.received.size() == (streamOperator == "RSTREAM" || !expected.empty() ? 1U : 0U));
    const Bag reported = weir.received.empty() ? Bag() : solutionsOf(weir.received[0]);
    if (reported != expected)
      FAIL(fmt::format("missing {}, extra {}", without(expected, reported), without(reported, expected)));
    matched |= !now.empty();
    before = now;
  }
  return matched;
}

void checkSeeds(unsigned first, unsigned count) {
  CHECK(countSeeds(first, count, checkSeed) > count / 2);
}

}  // namespace

TEST_CASE("incremental results equal those from scratch") {
  checkSeeds(0, 400);
}

TEST_CASE("incremental results equal those from scratch, on many more seeds", "[.thorough]") {
  checkSeeds(400, 10000);
}

}  // namespace weir::test
