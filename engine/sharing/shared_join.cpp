#include "engine/sharing/shared_join.hpp"

#include <fmt/format.h>

namespace weir {
namespace {

/// A variant's changes wait for its evaluation, which is kinder to the cache, unless there are this many.
constexpr std::size_t mostRowsWaiting = 512;

const OpenJoin& openJoinOf(const Variant& variant) {
  return variant.likeness->openJoin().value();
}

}  // namespace

SharedJoin::SharedJoin(Variant& founder, const Resources& resources)
    : dictionary_(resources.dictionary),
      parameters_{openJoinOf(founder).parameters, {}},
      pipeline_(openJoinOf(founder).query, founder.likeness->base(), resources),
      budget_([this] { return stateBytes(); }, resources, Budget::Kind::Continuous),
      keyChanges_(pipeline_.openFirstInlet()),
      keyColumns_(pipeline_.root().schema().columnsOf(parameters_.variables)),
      keys_(parameters_.width()),
      key_(parameters_.width()) {
  for (PatternRelation* relation : pipeline_.windowJoinPatterns()) {
    Columns columns;
    Columns arguments;
    for (Column argument = 0; argument < parameters_.width(); ++argument) {
      const Column column = relation->schema().columnOf(parameters_.variables[argument]);
      if (column == noColumn) continue;
      columns.push_back(column);
      arguments.push_back(argument);
    }
    const Gate& gate = *patterns_.emplace_back(Pattern{relation, std::make_unique<Gate>(columns), arguments}).gate;
    for (Window& window : windows()) {
      if (!columns.empty()) window.setGate(relation->inbox(), gate);
    }
  }
  pipeline_.run({.first = true});
  for (std::size_t n = 0; n < windows().size(); ++n) windows()[n].fallInStepWith(founder.execution.windows()[n]);
}

void SharedJoin::takeOver(Variant& variant) {
  for (const std::string& argument : openJoinOf(variant).arguments) variant.key.push_back(dictionary_.intern(argument));
  Pipeline& own = variant.execution.pipeline();
  adoptMatches(own, variant.key);
  variant.columns = pipeline_.root().schema().columnsOf(own.windowJoin().schema().variables);
  admit({&variant});
  variant.inlet = &own.outsourceWindowJoin();
}

void SharedJoin::takeOver(SharedJoin& other, const std::vector<Variant*>& variants) {
  adoptMatches(other.pipeline_, {});
  admit(variants);
}

/// `key` fills the parameters for which the other's patterns have constants.
void SharedJoin::adoptMatches(Pipeline& from, const std::vector<Term>& key) {
  struct Source {
    const Delta* inbox;
    Columns columns;
  };
  std::vector<Source> sources;
  for (PatternRelation* theirs : from.windowJoinPatterns()) {
    const Schema& ours = patterns_[sources.size()].relation->schema();
    sources.push_back({&theirs->inbox(), theirs->schema().columnsOf(ours.variables)});
  }
  const Window::Translation translate = [&](const Delta& inbox, Row row, PatternRow& translated) {
    const auto source = std::ranges::find(sources, &inbox, &Source::inbox);
    const auto& [relation, gate, arguments] = patterns_[static_cast<std::size_t>(source - sources.begin())];
    gather(row, source->columns, translated.data());
    for (std::size_t n = 0; n < arguments.size(); ++n) {
      if (source->columns[gate->columns[n]] == noColumn) translated[gate->columns[n]] = key[arguments[n]];
    }
    // What a gate admits is here already.
    return gate->admits(translated) ? nullptr : &relation->inbox();
  };
  for (std::size_t n = 0; n < windows().size(); ++n) windows()[n].adopt(from.windows()[n], translate);
}

void SharedJoin::admit(const std::vector<Variant*>& variants) {
  budget_.allowFor(variantCount_ += variants.size());
  // Only the new keys gain rows by this run. Their variants have those already, and are not yet listed to get them.
  for (const Variant* variant : variants) changeKey(variant->key, 1);
  variantsByKey_.resize(keys_.slotCount());
  run();
  for (Variant* variant : variants) {
    variantsByKey_[keys_.find(variant->key)].push_back(variant);
    variant->isDue = false;
    makeDue(*variant);
  }
}

void SharedJoin::remove(Variant& variant) {
  for (auto* list : {&variantsByKey_[keys_.find(variant.key)], &due_, &full_}) std::erase(*list, &variant);
  changeKey(variant.key, -1);
  --variantCount_;
}

void SharedJoin::changeKey(Row key, Weight weight) {
  if (keys_.add(key, weight).presenceChange() == 0) return;
  keyChanges_.add(key, weight);
  for (const Pattern& pattern : patterns_) {
    PatternRow part;
    gather(key, pattern.arguments, part.data());
    pattern.gate->keys.add({part.data(), pattern.arguments.size()}, weight);
  }
}

bool SharedJoin::run(const StoreChange* storeChange) {
  const bool isConcerned = pipeline_.run({.storeChange = storeChange});
  for (const auto [row, weight] : pipeline_.root().output()) route(row, weight);
  return isConcerned;
}

void SharedJoin::route(Row row, Weight weight) {
  gather(row, keyColumns_, key_.data());
  const Slot slot = keys_.find(key_);
  if (slot == noSlot) return;
  for (Variant* variant : variantsByKey_[slot]) {
    if (variant->failure) continue;
    gather(row, variant->columns, variant->inlet->add(weight));
    if (variant->inlet->size() == mostRowsWaiting) full_.push_back(variant);
    makeDue(*variant);
  }
}

void SharedJoin::makeDue(Variant& variant) {
  if (!std::exchange(variant.isDue, true)) due_.push_back(&variant);
}

const std::vector<Variant*>& SharedJoin::takeDue() {
  taken_.clear();
  std::swap(taken_, due_);
  full_.clear();
  for (Variant* variant : taken_) {
    variant->isDue = false;
    if (variant->execution.reportsAll()) makeDue(*variant);
  }
  return taken_;
}

PlanNode SharedJoin::describe() const {
  PlanNode plan = pipeline_.describe();
  plan.detail = fmt::format("shared by {} {}{}", variantCount_, variantCount_ == 1 ? "query" : "queries",
                            plan.detail.empty() ? "" : ", " + plan.detail);
  return plan;
}

}  // namespace weir
