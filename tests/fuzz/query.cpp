#include "tests/fuzz/query.hpp"

#include "engine/rdf/read.hpp"
#include "engine/report/write.hpp"
#include "tests/fuzz/target.hpp"

namespace weir::fuzz {
namespace {

constexpr std::string_view tooMuchWork = "the fuzzer's limit on work";

Statements statementsOf(const std::string& trig) {
  return readRdf("PREFIX : <urn:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> " + trig, {RdfSyntax::TriG});
}

std::shared_ptr<const Message> messageOf(const std::string& trig) {
  return std::make_shared<const Message>(makeMessage(statementsOf(trig)));
}

struct Data {
  Statements stored =
      statementsOf(R"(:a :p :b, 1, "é"@en ; :q -2.5 . :b :p :c ; :q "2026-01-01T00:00:00Z"^^xsd:dateTime .
                                      :c :p :a, [ :q 1e300 ] . :g { :a :q "P1M"^^xsd:duration ; :p "text" })");
  Statements added = statementsOf(":c :p :d . :d :q true .");
  std::shared_ptr<const Message> first = messageOf(":e { :a :p :c ; :q 1 }");
  std::shared_ptr<const Message> second = messageOf(":a :q 2.5, 'x' . [] :p :b .");
};

const Data& sampleData() {
  static const Data data;
  return data;
}

class Listener : public EngineListener {
public:
  void onReport(const Report& report) override {
    std::string text;
    for (const Format format : formatsFor(report.head->kind, Delivery::Continuous)) writeReport(text, report, format);
  }

  void onQueryFailed(const std::string& /*query*/, const std::string& error) override { failure = error; }

  std::string failure;
};

void feed(Engine& engine, const std::string& stream, const std::shared_ptr<const Message>& message, int second) {
  engine.feed(stream, message, {.time = Instant(std::chrono::seconds(second))}, now);
}

void answer(Engine& engine, const ast::Query& query) {
  const Report report = engine.answer(query, now);
  for (const Format format : formatsFor(report.head->kind, Delivery::OneShot)) {
    std::string text;
    unlessRefused([&] { return writeAnswer(text, report, format), true; });
  }
}

void follow(Engine& engine, const std::string& text, const ast::Query& query) {
  const Data& data = sampleData();
  const std::string name = engine.registerQuery({.text = text, .query = query, .fromEarliest = true}, now).status.name;
  feed(engine, "s", data.second, 3);
  engine.load({}, data.added, LoadMode::Merge);
  feed(engine, "t", data.first, 3);
  feed(engine, "s", data.first, 5);
  for (const char* stream : {"s", "t"}) engine.complete(stream, Instant(std::chrono::seconds(12)), now);
  engine.tick(now);
  require(!formatPlan(engine.plan(name)).empty(), "a query has a plan");
  engine.removeQuery(name);
}

}  // namespace

void withEngine(const std::function<void(Engine&)>& action) {
  const Data& data = sampleData();
  Listener listener;
  EngineOptions options;
  options.checkpoint = [] { throw LimitError(std::string(tooMuchWork)); };
  Engine engine(options, listener);
  engine.load({}, data.stored, LoadMode::Merge);
  feed(engine, "s", data.first, 1);
  feed(engine, "t", data.second, 2);
  try {
    unlessRefused([&] { return action(engine), true; });
  } catch (const LimitError&) {
    return;
  } catch (const ConflictError&) {
    return;
  } catch (const NotFoundError&) {
    return;
  }
  require(listener.failure.empty() || listener.failure.find(tooMuchWork) != std::string::npos,
          "only the limit fails a query: " + listener.failure);
}

void runQuery(const std::string& text, const ast::Query& query) {
  withEngine([&](Engine& engine) {
    formatPlan(engine.explain(query));
    answer(engine, query);
  });
  if (hasWindows(query)) withEngine([&](Engine& engine) { follow(engine, text, query); });
}

}  // namespace weir::fuzz
