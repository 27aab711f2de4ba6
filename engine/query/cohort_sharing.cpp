// How cohorts become one. A query's snapshot is all of its state, so queries whose snapshots agree can go on together.

#include <tuple>

#include "engine/query/continuous_query.hpp"

namespace weir {

bool Cohort::isInStepWith(Cohort& other) {
  const auto timesOf = [](const Cohort& each) {
    return std::tuple(each.done_, each.lastEvaluation_, each.evaluatedAt_, each.settledAt_, each.schedule_.lastMove());
  };
  // One that has caught up since a change to static data has had other results than one that saw the change.
  if (staticDataChanged_ || other.staticDataChanged_) return false;
  if (failure_ || other.failure_ || timesOf(*this) != timesOf(other)) return false;
  const auto placeOf = [](const StreamMerge::Cursor& each) {
    return std::tuple(each.stream, each.position, each.marks.oldest, each.marks.evaluated, each.marks.settled);
  };
  return std::ranges::equal(merge_.cursors(), other.merge_.cursors(), {}, placeOf, placeOf) &&
         std::ranges::equal(windows(), other.windows(), &Window::isInStepWith);
}

bool Cohort::absorb(Cohort& guest) {
  if (!isInStepWith(guest)) return false;
  try {
    for (Cohort* each : {this, &guest}) {
      const Budget::Shift shift(each->budget());
      each->propagate();
    }
    return takeVariantsOf(guest);
  } catch (const std::exception&) {
    failure_ = guest.failure_ = std::current_exception();
    return false;
  }
}

bool Cohort::takeVariantsOf(Cohort& guest) {
  std::vector<Variant*> homes;
  std::vector<Variant*> newcomers;
  for (const auto& theirs : guest.variants_) {
    const auto copy = std::ranges::find_if(variants_, [&](const auto& ours) {
      return !ours->failure && !theirs->failure && ours->likeness->isCopyOf(*theirs->likeness) &&
             ours->execution.report().boolean == theirs->execution.report().boolean;
    });
    homes.push_back(copy == variants_.end() ? newcomers.emplace_back(theirs.get()) : copy->get());
    homes.back()->queries.reserve(homes.back()->queries.size() + theirs->queries.size());
  }
  if (!newcomers.empty() && !firstVariant().likeness->openJoin()) return false;
  variants_.reserve(variants_.size() + newcomers.size());
  if (!newcomers.empty()) {
    if (!shared_) shareJoin();
    const Budget::Shift shift(budget());
    guest.shared_ ? shared_->takeOver(*guest.shared_, newcomers) : shared_->takeOver(*newcomers.front());
  }

  // Nothing throws from here on, so no query is left between the two.
  for (std::size_t n = 0; n < homes.size(); ++n) {
    Variant& theirs = *guest.variants_[n];
    for (ContinuousQuery* query : theirs.queries) query->moveTo(shared_from_this(), *homes[n]);
    if (homes[n] != &theirs)
      homes[n]->queries.insert(homes[n]->queries.end(), theirs.queries.begin(), theirs.queries.end());
  }
  for (std::size_t n = 0; n < homes.size(); ++n) {
    if (homes[n] == guest.variants_[n].get()) variants_.push_back(std::move(guest.variants_[n]));
  }
  return true;
}

void Cohort::shareJoin() {
  Variant& founder = firstVariant();
  auto shared = std::make_unique<SharedJoin>(founder, resources_);
  tally_.timeSpent += founder.budget.timeSpent();
  shared_ = std::move(shared);
  schedule_.watch(windows());
  merge_.fill(windows());
  const Budget::Shift shift(budget());
  shared_->takeOver(founder);
}

void Cohort::remove(Variant& variant) {
  // The last one goes with the cohort. After a failure, the join may be half changed and is not used again.
  if (variants_.size() == 1) return;
  if (!failure_) shared_->remove(variant);
  std::erase_if(variants_, [&](const auto& each) { return each.get() == &variant; });
}

}  // namespace weir
