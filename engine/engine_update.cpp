// SPARQL 1.1 Update.

#include <fmt/core.h>

#include "engine/algebra/translate.hpp"
#include "engine/engine_state.hpp"
#include "engine/update/graph_management.hpp"
#include "engine/update/load.hpp"
#include "engine/update/modify.hpp"

namespace weir {
namespace {

using Kind = ast::Operation::Kind;

/// WITH replaces the default graph alone, and only where there is no USING (SPARQL 1.1 Update §3.1.3).
algebra::Query translateWhere(const ast::Operation& operation, std::vector<std::string> streams) {
  const ast::Query& where = *operation.where;
  if (!operation.with || !where.from.empty() || !where.fromNamed.empty()) {
    return algebra::translate(where, std::move(streams));
  }
  ast::Query inGraph = where;
  inGraph.from = {*operation.with};
  return algebra::translate(inGraph, std::move(streams), algebra::From::KeepsNamedGraphs);
}

}  // namespace

std::vector<ast::Warning> Engine::update(const ast::Update& update, Instant now, const RemoteAnswers* answers) {
  State& state = *state_;
  const RemoteAnswers documents = withDocumentsOf(update, answers ? *answers : refusingAll());
  std::vector<ast::Warning> warnings = update.warnings;
  const auto solutionsOf = [&](const ast::Operation& operation) {
    if (!operation.where) return emptySolution();
    return state.answer(*operation.where, translateWhere(operation, state.catalog.streamNames()), now, warnings,
                        answers);
  };
  const ModifyContext context{state.store, state.dictionary, state.watchdog, state.counters.blankScope};
  const auto apply = [&](const ast::Operation& operation) {
    state.watchdog.spend(1);
    if (operation.kind == Kind::Load) {
      std::ranges::move(applyLoad(context, operation, documents), std::back_inserter(warnings));
      return;
    }
    if (operation.kind != Kind::Modify) return manageGraphs(state.store, state.dictionary, operation);
    const std::size_t illegal = modify(context, operation, solutionsOf(operation));
    if (illegal == 0) return;
    warnings.push_back({fmt::format("left out {} triple{} with a literal as subject, or with a predicate or graph "
                                    "that is not an IRI",
                                    illegal, illegal == 1 ? "" : "s"),
                        operation.position});
  };
  if (state.dictionary.wantsSweep()) state.freeUnusedTerms();  // Failed updates leave terms behind.
  state.editStore([&] { std::ranges::for_each(update.operations, apply); });
  return warnings;
}

PlanNode Engine::explain(const ast::Update& update) {
  PlanNode plan{.name = "Update"};
  for (const ast::Operation& operation : update.operations) {
    if (operation.kind == Kind::Load) requireFetchable(operation);
    if (!operation.where) continue;
    const algebra::Query where = translateWhere(operation, state_->catalog.streamNames());
    plan.inputs.push_back(Pipeline(where, operation.where->base, state_->resources()).describe());
  }
  return plan;
}

}  // namespace weir
