// Replicas whose queries move at any moment, with their last work lost, must report what a single engine does.

#include "engine/replica/replica.hpp"

#include <array>
#include <deque>

#include "engine/rdf/read.hpp"
#include "engine/saved/runs.hpp"
#include "tests/engine/query/scenario.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {
namespace {

struct Member {
  Member() { start(); }

  void start() {
    weir = std::make_unique<Harness>(EngineOptions{.retainedBytes = 1, .records = &records});
    replica = std::make_unique<Replica>(weir->engine);
  }

  void save() {
    Edits edits;
    weir->engine.takeEdits(edits);
    records.apply(edits);
    weir->engine.noteSaved();
    replica->trim();
  }

  MemoryRecords records;
  std::unique_ptr<Harness> weir;
  std::unique_ptr<Replica> replica;
  std::deque<Work> onItsWay;
  std::map<std::string, std::string> reports;
};

void collect(Harness& weir, std::map<std::string, std::string>& reports) {
  for (const Report& report : std::exchange(weir.received, {})) {
    writeReport(reports[report.head->source], report,
                report.head->kind == ResultKind::Graph ? Format::NQuads : Format::Json);
  }
}

class Pair {
public:
  void give(const Action& input) {
    for (Member& member : members) {
      member.weir->now = member.replica->begin(now, rules);
      input(*member.weir);
    }
  }

  void tick(Instant time) {
    now = time;
    const std::vector<RetentionMark> marks = members[0].replica->movedRetentionMarks();
    for (Member& member : members) {
      member.replica->begin(now, rules);
      member.replica->tick(marks);
    }
  }

  void change(std::size_t maker, const Action& action) {
    rest();
    for (Member& member : members) member.weir->now = member.replica->begin(now, rules);
    members[maker].replica->startRecording();
    action(*members[maker].weir);
    members[1 - maker].replica->applyRecording(members[maker].replica->takeRecording());
    place();
  }

  void send(std::size_t sender, bool all) {
    std::ranges::move(members[sender].replica->takeWork(all), std::back_inserter(members[sender].onItsWay));
  }

  void deliver(std::size_t sender) {
    for (const Work& work : std::exchange(members[sender].onItsWay, {})) {
      for (Member& member : members) member.replica->applyWork(work);
    }
    for (Member& member : members) collect(*member.weir, member.reports);
    place();
  }

  void rest() {
    for (const std::size_t sender : {0, 1, 0, 1}) send(sender, true), deliver(sender);
  }

  /// It comes back with the other's records, as from a checkpoint, and some of the shares.
  void replace(std::size_t dead, Generator& generator) {
    Member& member = members[dead];
    members[1 - dead].save();
    member.onItsWay.clear();
    member.replica.reset();
    member.weir.reset();
    member.records = members[1 - dead].records;
    member.start();
    for (auto& [share, owner] : owners_) {
      if (owner == dead) owner = static_cast<std::size_t>(generator.below(2));
    }
    place();
  }

  std::array<Member, 2> members;
  Instant now = at(0);
  Rules rules{.maxStreams = 100};

private:
  void place() {
    std::array<std::vector<ShareId>, 2> shares;
    for (const Replica::ShareStatus& share : members[0].replica->shares()) {
      shares.at(owners_.try_emplace(share.id, owners_.size() % 2).first->second).push_back(share.id);
    }
    for (const std::size_t n : {0, 1}) members.at(n).replica->run(shares.at(n));
  }

  std::map<ShareId, std::size_t> owners_;
};

/// Splits it if it can be.
Action registration(const std::string& text, const std::string& name) {
  return [=](Harness& weir) {
    QueryRequest request = weir.request(text);
    request.name = name;
    request.partitions = 3;
    try {
      weir.engine.registerQuery(request, weir.now);
    } catch (const InputError&) {
      weir.add(text, name);
    }
  };
}

bool checkSeed(unsigned seed) {
  Generator generator(seed);
  const std::string upstream = randomRegistration(generator, "made", "s", true);
  const std::string query = randomRegistration(generator, "q", generator.below(2) == 0 ? "made" : "s", false);
  INFO("seed " << seed << "\n" << upstream << "\n" << query);
  Harness steady;
  steady.now = at(0);
  Pair pair;
  const auto either = [&] { return static_cast<std::size_t>(generator.below(2)); };
  const auto change = [&](const Action& action) { action(steady), pair.change(either(), action); };

  const StreamSettings late{.clock = Clock::Event, .lateness = std::chrono::milliseconds(500 * generator.below(3))};
  const StreamSettings other{.clock = generator.below(4) == 0 ? Clock::Arrival : Clock::Event};
  change([&](Harness& weir) { weir.configure(late, "s"), weir.configure(other, "t"); });
  change(registration(upstream, "made"));
  change(registration(query, "q"));
  double now = 1;
  for (int step = 0; step < 60; ++step) {
    now += generator.below(12) == 0 ? 2.5 : 0.25 * generator.below(3);
    steady.tick(now);
    pair.tick(at(now));
    const std::string triples = turtleOf(generator.triples(generator.below(4))) + generator.pick({"", "_:x :p :n1 ."});
    const std::string stream = generator.pick({"s", "t"});
    const std::string message = element(now - 0.25 * generator.below(5), triples);
    const Action feed = [&](Harness& weir) { weir.feed(message, stream); };
    switch (generator.below(14)) {
      case 0: change([&](Harness& weir) { weir.load(triples); }); break;
      case 1: change([&](Harness& weir) { weir.load(":g { " + triples + " } " + triples, LoadMode::Replace); }); break;
      case 2: change([paused = generator.below(3) == 0](Harness& weir) { weir.engine.setPaused("q", paused); }); break;
      default: feed(steady), pair.give(feed);
    }
    const std::size_t member = either();
    switch (generator.below(6)) {
      case 0: pair.replace(member, generator); break;
      case 1: pair.members.at(member).save(); break;
      case 2: pair.deliver(member); break;
      default: pair.send(member, generator.below(2) == 0);
    }
  }
  pair.rest();

  std::map<std::string, std::string> expected;
  collect(steady, expected);
  for (const Member& member : pair.members) {
    REQUIRE(member.reports == expected);
    for (const char* name : {"made", "q"}) {
      const QueryStatus single = steady.engine.queryStatus(name);
      const QueryStatus got = member.weir->engine.queryStatus(name);
      CHECK(std::tie(got.error, got.state, got.elements, got.evaluations, got.reports, got.rows) ==
            std::tie(single.error, single.state, single.elements, single.evaluations, single.reports, single.rows));
    }
  }
  return !expected.empty();
}

}  // namespace

TEST_CASE("moving queries between replicas changes no report") {
  CHECK(countSeeds(0, 60, checkSeed) > 30);
}

TEST_CASE("moving queries between replicas changes no report, on many more seeds", "[.thorough]") {
  CHECK(countSeeds(60, 2000, checkSeed) > 1000);
}

TEST_CASE("a replica that starts from records is as long silent as the others") {
  Generator generator(0);
  Pair pair;
  pair.change(0, [](Harness& weir) { weir.configure({.idle = std::chrono::seconds(3)}); });
  pair.give([](Harness& weir) { weir.feed(element(1, ":a :p 1")); });
  pair.tick(at(2));
  pair.replace(1, generator);
  pair.tick(at(4));
  const std::optional<Instant> progress = pair.members[0].weir->engine.streamStatus("s").progress;
  CHECK(progress > at(1.5));
  pair.tick(at(3600));  // An outage.
  for (const Member& member : pair.members) CHECK(member.weir->engine.streamStatus("s").progress == progress);
}

TEST_CASE("a message keeps its lines on the way to another replica") {
  const std::string text = withPrefixes("\n\n:e prov:generatedAtTime 'soon' . :e { :a :p 1 }");
  const std::string sent = saved::encodeMessage(makeMessage(readRdf(text, {})));
  Harness weir;
  try {
    weir.engine.feed("s", saved::decodeMessage(sent), {}, at(0));
    FAIL("the time is taken");
  } catch (const InputError& error) {
    CHECK(error.position().line == 4);  // The prefixes have the first.
  }
}

}  // namespace weir::test
