#include "engine/plan/pipeline.hpp"

#include "engine/plan/planner.hpp"
#include "engine/remote/fetched_graph.hpp"
#include "engine/search/search.hpp"

namespace weir {

Pipeline::Pipeline(const algebra::Query& query, const std::string& base, const Resources& resources,
                   std::uint64_t number)
    : dictionary_(resources.dictionary),
      watchdog_(resources.watchdog),
      remote_(resources.remote),
      number_(number),
      draws_(resources.isSaved) {
  for (const algebra::WindowSpec& spec : query.windows) windows_.emplace_back(spec.stream, spec.window, dictionary_);
  for (const std::string& url : remote_ ? remote_->graphs() : std::vector<std::string>()) {
    fetchedGraphs_.push_back(
        std::make_unique<FetchedGraph>(constant(iriKey(url)), *remote_, resources.store, dictionary_));
  }
  Planner(*this, query, base, resources).run();
}

Pipeline::~Pipeline() = default;

bool Pipeline::isMissingAnswers() const {
  return remote_ && remote_->isMissingAnswers();
}

bool Pipeline::run(const Tick& tick) {
  for (Window& window : windows_) window.flush();
  bool isConcerned = tick.storeChange && !tick.storeChange->graphs.empty();
  isConcerned |= tick.storeChange && search_ && search_->isConcernedBy(*tick.storeChange);
  if (tick.first || tick.storeChange) {
    for (const auto& relation : relations_) isConcerned |= relation->noteStore(tick);
    for (const auto& graph : fetchedGraphs_) graph->update();
    isConcerned |= remote_ && remote_->takeChanged();
  }
  for (const OperatorPtr& each : operators_) {
    each->run(tick);
    watchdog_.spend(each->output().size());
  }
  if (descriptions_) descriptions_->absorb();
  if (tick.evaluation && !tick.isRehearsal) {
    draws_.endEvaluation();
    if (remote_) remote_->endEvaluation();
  }
  return isConcerned;
}

Term Pipeline::constant(const std::string& key) {
  return constants_.emplace_back(dictionary_.intern(key));
}

Delta& Pipeline::outsourceWindowJoin() {
  Delta& inlet = windowJoin_->openInlet();
  inputs_.at(windowJoin_).clear();
  windows_.clear();
  windowFilters_.clear();
  std::erase_if(relations_, [&](const auto& each) { return std::ranges::count(windowJoinPatterns_, each.get()) != 0; });
  windowJoinPatterns_.clear();
  return inlet;
}

void Pipeline::mark() const {
  for (const Term term : constants_) term.mark();
  for (const Window& window : windows_) window.mark();
  for (const auto& filter : windowFilters_) filter->mark();
  for (const auto& relation : relations_) relation->mark();
  for (const OperatorPtr& each : operators_) each->inlet() ? each->inlet()->mark() : each->mark();
}

std::size_t Pipeline::stateBytes() const {
  std::size_t bytes = remote_ ? remote_->memoryBytes() : 0;
  for (const Window& window : windows_) bytes += window.stateBytes();
  for (const auto& relation : relations_) bytes += relation->stateBytes();
  for (const OperatorPtr& each : operators_) bytes += each->stateBytes() + each->output().memoryBytes();
  return bytes;
}

PlanNode Pipeline::describe(const PlanNode* outsourced) const {
  std::map<const Operator*, bool> shown;
  return describe(*root_, outsourced, shown, 0);
}

/// An operator that several others read shows its inputs only once.
PlanNode Pipeline::describe(const Operator& node, const PlanNode* outsourced, std::map<const Operator*, bool>& shown,
                            std::size_t depth) const {
  constexpr std::size_t deepestShown = 200;
  PlanNode plan = node.describe();
  if (&node == search_) plan.inputs = search_->describeParts();
  if (outsourced && &node == windowJoin_) plan.inputs.push_back(*outsourced);
  const std::vector<Input>& inputs = inputs_.at(&node);
  if (!inputs.empty() && (std::exchange(shown[&node], true) || depth == deepestShown)) {
    plan.detail = depth == deepestShown ? "(inputs not shown)" : "(as above)";
    return plan;
  }
  for (const Input& input : inputs) {
    const auto* const* pattern = std::get_if<const PatternRelation*>(&input);
    plan.inputs.push_back(pattern ? (*pattern)->describe()
                                  : describe(*std::get<const Operator*>(input), outsourced, shown, depth + 1));
  }
  return plan;
}

}  // namespace weir
