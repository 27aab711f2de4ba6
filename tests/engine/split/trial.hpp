#pragma once

#include "tests/engine/query/generator.hpp"
#include "tests/engine/split/rig.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {

inline std::string randomStaticData(Generator& generator) {
  const std::string plain = turtleOf(generator.triples(4));
  return plain + " :g { " + turtleOf(generator.triples(4)) + " }";
}

/// Runs the query on random streams, with parts at uneven paces, restarts, pauses and changes of static data, and
/// requires the reports of the whole query. Returns whether any of them told of a solution.
inline bool compareWithWhole(const std::string& query, Generator& generator) {
  const int parts = 2 + generator.below(3);
  Rig rig(query, static_cast<std::size_t>(parts), randomStaticData(generator));
  double now = 1;
  for (int step = 0; step < 40; ++step) {
    now += generator.below(20) == 0 ? 6 : 0.25 * generator.below(3);
    const std::string triples = turtleOf(generator.triples(generator.below(5)));
    const std::string blanks = generator.pick({"", "", "", "_:x :p :n1 ; :q :n2 ; :v 1 ."});
    rig.feed(now, triples + blanks, generator.pick({"s", "s", "t"}));
    const auto part = static_cast<std::size_t>(generator.below(parts));
    rig.advance(part, now - 0.25 * generator.below(6));
    if (generator.below(3) != 0) rig.collect(part);
    switch (generator.below(16)) {
      case 0: rig.replaceStaticData(randomStaticData(generator)); break;
      case 1: rig.setPaused(!rig.whole().query->isPaused() && generator.below(2) == 0); break;
      case 2: rig.complete((now += 0.25) - 0.125); break;
      case 3:
      case 4: rig.restart(part); break;
      case 5:
      case 6: rig.restartMerger(); break;
      default: break;
    }
    if (generator.below(2) == 0) continue;
    rig.drain();
    const auto isDue = [&](const Rig::Sent& sent) { return sent.report.time <= rig.merger().progress(); };
    REQUIRE(std::ranges::count_if(rig.merged, isDue) == std::ranges::count_if(rig.expected, isDue));
  }
  rig.setPaused(false);
  rig.complete(now + 10);
  rig.finish();

  const Lines merged = linesOf(rig.merged);
  const Lines expected = linesOf(rig.expected);
  for (std::size_t n = 0; n < std::min(merged.size(), expected.size()); ++n) REQUIRE(merged[n] == expected[n]);
  REQUIRE(merged.size() == expected.size());
  REQUIRE(rig.merger().progress() == rig.whole().query->cohort().progress());
  REQUIRE(rig.merger().rows() == rig.whole().query->counts().rows);
  if (!rig.whole().query->execution().reportsAll()) return !rig.expected.empty();
  return std::ranges::any_of(rig.expected,
                             [](const Rig::Sent& sent) { return sent.report.boolean || !sent.report.rows.empty(); });
}

}  // namespace weir::test
