#pragma once

// An engine that can be restarted, and random things that happen to one.

#include "engine/report/write.hpp"
#include "tests/engine/query/generator.hpp"
#include "tests/engine/query/harness.hpp"

namespace weir::test {

class MemoryRecords final : public RecordSource {
public:
  void read(Shelf shelf, std::uint64_t from, const Visitor& visit) override {
    const auto& records = shelves[shelf];
    for (auto at = records.lower_bound(from); at != records.end() && visit(at->first, at->second);) ++at;
  }

  void apply(const Edits& edits) {
    for (const Edit& edit : edits.list()) {
      auto& records = shelves[edit.shelf];
      records.erase(records.lower_bound(edit.first), records.upper_bound(edit.last));
      if (edit.content) records[edit.first] = edit.content();
    }
  }

  [[nodiscard]] std::size_t count(RecordKind kind) const {
    std::size_t total = 0;
    for (const auto& [shelf, records] : shelves) total += shelf.kind == kind ? records.size() : 0;
    return total;
  }

  std::map<Shelf, std::map<std::uint64_t, std::string>> shelves;
};

/// Its streams retain nothing, so all that a query needs comes from the records.
struct Saved {
  explicit Saved(EngineLimits given = {}) : limits(std::move(given)) { restart(); }

  void save() {
    Edits edits;
    weir->engine.takeEdits(edits);
    records.apply(edits);
    weir->engine.noteSaved();
  }

  void restart() {
    const Instant now = weir ? weir->now : at(0);
    if (weir) save();
    weir = std::make_unique<Harness>(EngineOptions{.retainedBytes = 1, .limits = limits, .records = &records});
    weir->engine.restore(weir->now = now);
  }

  Harness* operator->() const { return weir.get(); }

  EngineLimits limits;
  MemoryRecords records;
  std::unique_ptr<Harness> weir;
};

inline std::string takeReports(Harness& weir) {
  std::string text;
  for (const Report& report : std::exchange(weir.received, {})) {
    writeReport(text, report, report.head->kind == ResultKind::Graph ? Format::NQuads : Format::Json);
  }
  return text;
}

inline std::string randomWindow(Generator& generator) {
  return generator.pick({"[RANGE 3s STEP 1s]", "[RANGE 2s STEP 2s]", "[RANGE 1s STEP 3s]", "[RANGE 1500ms]", "[NOW]",
                         "[FROM NOW-4s TO NOW-2s STEP 1s]", "[TRIPLES 3]", "[TRIPLES 5 STEP 3]", "[ELEMENTS 2]",
                         "[ELEMENTS 2 STEP 3]", "[ALL]"});
}

inline std::string randomRegistration(Generator& generator, const std::string& name, const char* first,
                                      bool publishes) {
  const std::string streamOperator = generator.pick({"RSTREAM", "ISTREAM", "DSTREAM"});
  const std::string every = generator.pick({"", "", "", "COMPUTED EVERY 1s"});
  const std::string construct = "CONSTRUCT " + streamOperator + " { ?a :p ?b . [] :q ?c }";
  const std::string form = generator.pick({"SELECT %s *", "SELECT %s *", "SELECT %s ?a (NOW() AS ?now)", "ASK %s"});
  std::string text = fmt::format("REGISTER {} {} {} AS ", publishes ? "STREAM" : "QUERY", name, every);
  text += publishes ? construct : std::string(form).replace(form.find("%s"), 2, streamOperator);
  text += fmt::format(" FROM NAMED WINDOW :a ON <{}> {}", first, randomWindow(generator));
  text += " FROM NAMED WINDOW :b ON <t> " + randomWindow(generator);
  text += " FROM STREAM <t> " + randomWindow(generator);
  return text + generator.expand(" { %g }", 2);
}

using Action = std::function<void(Harness&)>;

inline Action randomAction(Generator& generator, double now) {
  const std::string stream = generator.pick({"s", "t"});
  const double time = now - 0.25 * generator.below(5);
  const std::string triples =
      turtleOf(generator.triples(generator.below(4))) + generator.pick({"", "", "_:x :p :n1 ."});
  switch (generator.below(12)) {
    case 0: return [=](Harness& weir) { weir.complete(time, stream); };
    case 1: return [=](Harness& weir) { weir.load(triples); };
    case 2: return [=](Harness& weir) { weir.load(":g { " + triples + " } " + triples, LoadMode::Replace); };
    default: return [=](Harness& weir) { weir.feed(element(time, triples), stream); };
  }
}

}  // namespace weir::test
