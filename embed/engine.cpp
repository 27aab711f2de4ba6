#include "engine/engine.hpp"

#include <fmt/format.h>

#include <deque>
#include <map>
#include <utility>

#include "embed/conversions.hpp"

namespace weir::embed {
namespace {

using Receiver = std::function<void(const Report&)>;

Instant now() {
  return std::chrono::system_clock::now();
}

Warnings textsOf(const std::vector<ast::Warning>& warnings) {
  Warnings texts;
  for (const ast::Warning& warning : warnings) texts.push_back(InputError(warning.text, warning.position).describe());
  return texts;
}

}  // namespace

/// The engine's listener may neither throw nor call it. So what it hears waits here until the engine has returned.
struct Engine::State : EngineListener {
  struct News {
    std::string query;
    Report report;
    std::optional<std::string> failure;
  };

  explicit State(const Limits& limits)
      : engine({.retainedBytes = limits.retainedStreamBytes,
                .limits = {.queryBytes = limits.queryBytes, .steps = limits.steps}},
               *this) {}

  void onReport(const Report& report) override { waiting.push_back({report.head->source, report}); }
  void onQueryFailed(const std::string& query, const std::string& error) override {
    waiting.push_back({query, {}, error});
  }

  Warnings add(const std::string& name, const Query& query, ast::Query tree, Receiver receiver) {
    if (name.empty()) throw Error("a query needs a name");
    if (receivers.contains(name)) throw Error(fmt::format("another query has the name \"{}\"; remove it first", name));
    if (!hasWindows(tree)) throw Error("the query has no window, so it would never report; add one, or ask it once");
    const Registered added = withPublicErrors([&] {
      return engine.registerQuery({.name = name, .text = query.text, .query = std::move(tree), .base = query.base},
                                  now());
    });
    receivers[name] = std::make_shared<const Receiver>(std::move(receiver));
    deliver();
    return textsOf(added.status.warnings);
  }

  void remove(const std::string& name) {
    withPublicErrors([&] { engine.removeQuery(name); });
    receivers.erase(name);
    std::erase_if(waiting, [&](const News& news) { return news.query == name; });
  }

  /// What a callback causes is left to the outer call, so no callback runs within another, and the order holds.
  void deliver() {
    if (std::exchange(isDelivering, true)) return;
    const std::unique_ptr<State, void (*)(State*)> ends(this, [](State* state) { state->isDelivering = false; });
    while (!waiting.empty()) {
      const News news = std::move(waiting.front());
      waiting.pop_front();
      if (news.failure) {
        remove(news.query);
        throw QueryFailure(news.query, *news.failure);
      }
      const std::shared_ptr<const Receiver> receiver = receivers.at(news.query);  // It may remove its own query.
      (*receiver)(news.report);
    }
  }

  weir::Engine engine;
  std::map<std::string, std::shared_ptr<const Receiver>> receivers;
  std::deque<News> waiting;
  bool isDelivering = false;
};

Engine::Engine(const Limits& limits) : state_(std::make_unique<State>(limits)) {}
Engine::~Engine() = default;
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;

Warnings Engine::load(Document document, const std::string& graph) {
  requireIri("graph", graph);
  const GraphTarget target{graph.empty() ? GraphTarget::Kind::Dataset : GraphTarget::Kind::Named, graph};
  Statements statements = statementsOf(std::move(document));
  withPublicErrors([&] { state_->engine.load(target, statements, LoadMode::Merge); });
  state_->deliver();
  return std::move(statements.warnings);
}

Warnings Engine::registerQuery(const std::string& name, const Query& query,
                               std::function<void(const Result&)> onReport) {
  if (!onReport) throw Error("a query needs a callback");
  return state_->add(name, query, parsed(query),
                     [onReport = std::move(onReport)](const Report& report) { onReport(resultOf(report)); });
}

Warnings Engine::registerQuery(const std::string& name, const Query& query, std::string_view format,
                               std::function<void(std::string_view)> onText) {
  if (!onText) throw Error("a query needs a callback");
  ast::Query tree = parsed(query);
  Receiver write = [format = formatFor(format, tree, Delivery::Continuous), onText = std::move(onText),
                    isFirst = true](const Report& report) mutable {
    std::string text;
    if (std::exchange(isFirst, false)) writePreamble(text, *report.head, format);
    writeReport(text, report, format);
    if (!text.empty()) onText(text);
  };
  return state_->add(name, query, std::move(tree), std::move(write));
}

void Engine::removeQuery(const std::string& name) {
  state_->remove(name);
}

void Engine::configure(const std::string& stream, const StreamOptions& options) {
  requireIri("time predicate", options.timePredicate);
  if (options.lateness < Duration::zero()) throw Error("the lateness cannot be negative");
  if (options.idle && *options.idle <= Duration::zero()) throw Error("the idle time must be above zero");
  const auto edit = [&options](StreamSettings& settings) {
    settings.lateness = options.lateness;
    settings.idle = options.idle;
    settings.timePredicate = options.timePredicate;
  };
  withPublicErrors([&] { state_->engine.configureStream(stream, edit, now()); });
  state_->deliver();
}

Fed Engine::feed(const std::string& stream, Document message, std::optional<Time> time) {
  Statements statements = statementsOf(std::move(message));
  Warnings warnings = std::exchange(statements.warnings, {});
  const FeedResult result = withPublicErrors([&] {
    const auto elements = std::make_shared<const Message>(makeMessage(std::move(statements)));
    return state_->engine.feed(stream, elements, {.time = time}, now());
  });
  state_->deliver();
  return {result.elements, result.triples, result.late, std::move(warnings)};
}

void Engine::declareProgress(const std::string& stream, Time through) {
  withPublicErrors([&] { state_->engine.complete(stream, through, now()); });
  state_->deliver();
}

void Engine::tick() {
  state_->engine.tick(now());
  state_->deliver();
}

Result Engine::ask(const Query& query) {
  return withPublicErrors([&] { return resultOf(state_->engine.answer(parsed(query), now())); });
}

std::string Engine::ask(const Query& query, std::string_view format) {
  const ast::Query tree = parsed(query);
  const Format chosen = formatFor(format, tree, Delivery::OneShot);
  std::string text;
  withPublicErrors([&] { writeAnswer(text, state_->engine.answer(tree, now()), chosen); });
  return text;
}

}  // namespace weir::embed
