#include "engine/query/cohort.hpp"

#include "engine/query/continuous_query.hpp"

namespace weir {
namespace {

/// Another thread has parsed the elements, so they are not in this core's cache.
void prefetchAhead(const Stream& stream, std::uint64_t position) {
  constexpr std::uint64_t distance = 4;
  constexpr std::size_t mostTriples = 8;
  if (position < stream.first() || position + 3 * distance >= stream.last()) return;
  __builtin_prefetch(stream.at(position + 3 * distance).element.get());
  const auto triplesAt = [&](std::uint64_t at) {
    const std::span<const Statement> triples = stream.at(at).element->triples;
    return triples.first(std::min(triples.size(), mostTriples));
  };
  for (const Statement& triple : triplesAt(position + 2 * distance)) __builtin_prefetch(&triple.object);
  for (const Statement& triple : triplesAt(position + distance)) {
    for (const TermView term : {triple.subject, triple.predicate, triple.object}) __builtin_prefetch(term.key().data());
    __builtin_prefetch(&triple.object.key().back());
  }
}

}  // namespace

Cohort::Cohort(std::unique_ptr<Variant> variant, std::optional<Duration> computedEvery, const Resources& resources,
               bool tiesByStream)
    : resources_(resources), schedule_(variant->execution.windows(), computedEvery), merge_(tiesByStream) {
  variants_.push_back(std::move(variant));
  const Budget::Shift shift(budget());
  propagate();
  budget().checkMemory();
}

bool Cohort::advance(Instant horizon, Round round) {
  if (failure_ || unfinished_ || finished_ == round) return true;
  try {
    if (!takeAll(horizon)) return false;
  } catch (const std::exception&) {
    failure_ = std::current_exception();
  }
  finished_ = round;
  return true;
}

bool Cohort::takeAll(Instant horizon) {
  const Stream* slowest = merge_.slowest();
  if (!slowest) return true;
  const Budget::Shift shift(budget());
  const Instant complete = slowest->progress();
  bool wantsSweep = false;
  while (StreamMerge::Cursor* cursor = wantsSweep || unfinished_ ? nullptr : merge_.next(complete)) {
    if (cursor->element().time > horizon) break;
    take(*cursor);
    wantsSweep = takenSinceRun_ == 0 && resources_.dictionary.wantsSweep();
  }
  std::ranges::for_each(windows(), &Window::release);
  if (wantsSweep) return false;
  evaluateThrough(std::min(complete, horizon));
  if (takenSinceRun_ != 0 && !unfinished_) workAhead();
  for (StreamMerge::Cursor& cursor : merge_.cursors()) {
    if (cursor.position >= cursor.stream->first()) cursor.recalled.clear();
  }
  budget().checkMemory(backlogBytes());
  return true;
}

Cohort::Tally Cohort::tally() const {
  Tally tally = tally_;
  tally.timeSpent += budget().timeSpent();
  return tally;
}

std::size_t Cohort::backlogBytes() const {
  std::size_t bytes = 0;
  for (const StreamMerge::Cursor& cursor : merge_.cursors()) {
    const Stream& stream = *cursor.stream;
    if (resources_.isSaved || cursor.position == stream.last()) continue;
    bytes += stream.retainedBytes() / (stream.last() - stream.first()) * (stream.last() - cursor.position);
  }
  return bytes;
}

void Cohort::take(StreamMerge::Cursor& cursor) {
  const Instant time = cursor.element().time;
  const std::uint64_t order = cursor.element().order;
  if (time <= done_) {
    // Only a stream's first elements can be late: from then on it holds the query back.
    ++tally_.late;
    cursor.marks = StreamMerge::Marks::at(++cursor.position);
    return;
  }
  evaluateThrough(earlier(time, oneTick));
  if (unfinished_) return;
  const std::uint64_t triplesBefore = cursor.marks.triplesTaken;
  if (fillWindows(cursor) && schedule_.evaluatesAtElements()) {
    schedule_.moveWindowsTo({time, false});
    return attempt({time, order, cursor.stream, cursor.marks.triplesTaken - triplesBefore},
                   resources_.limits.stepsPerTurn);
  }
  ++tally_.elements;
  if (++takenSinceRun_ == elementsPerRun) workAhead();
}

/// Returns whether a window asks for an evaluation.
bool Cohort::fillWindows(StreamMerge::Cursor& cursor) {
  const StampedElement& element = cursor.element();
  prefetchAhead(*cursor.stream, cursor.position);
  bool asks = false;
  for (Window* window : cursor.windows) asks |= window->take(element);
  // A recalled element goes when the next run is read.
  if (cursor.position < cursor.stream->first()) std::ranges::for_each(cursor.windows, &Window::release);
  cursor.marks.triplesTaken += element.element->triples.size();
  ++cursor.position;
  resources_.watchdog.spend(1 + element.element->triples.size());
  return asks;
}

void Cohort::evaluateThrough(Instant limit) {
  while (done_ < limit && !unfinished_) {
    const Instant due = schedule_.nextAfter(done_);
    if (due > limit || due == never) {
      done_ = limit;
      return;
    }
    schedule_.moveWindowsTo({due, true});
    if (schedule_.isQuiet()) {
      markEvaluated();
      if (hasCarry_) rehearse();
      done_ = due;
    } else {
      attempt({due}, resources_.limits.stepsPerTurn);
    }
  }
}

/// Until the evaluation is finished, `save` has the cursor before the element that asks for it.
void Cohort::attempt(const Evaluation& evaluation, std::size_t steps) {
  budget().beginPass();
  if (!firstVariant().execution.prepare(evaluation.instant, steps)) {
    unfinished_ = evaluation;
    // A rehearsal may now save the windows as they stand, and a restart must not move them back.
    if (awaitsEndpoint()) done_ = earlier(evaluation.instant, oneTick);
    return;
  }
  if (evaluation.stream) ++tally_.elements;
  evaluate(evaluation.instant, evaluation.order);
  if (!evaluation.stream) done_ = evaluation.instant;
}

void Cohort::resume(std::size_t steps) {
  try {
    const Budget::Shift shift(budget());
    attempt(*std::exchange(unfinished_, std::nullopt), steps);
    budget().checkMemory(backlogBytes());
  } catch (const std::exception&) {
    failure_ = std::current_exception();
  }
}

void Cohort::evaluate(Instant instant, std::optional<std::uint64_t> order) {
  resources_.watchdog.spend(16);
  schedule_.noteEvaluation();
  markEvaluated();
  lastEvaluation_ = instant;
  if (std::exchange(hasCarry_, false)) {
    ++tally_.carryChanges;
    for (const auto& variant : variants_) variant->carry = {};
  }
  staticDataChanged_ = false;
  takenSinceRun_ = 0;
  ++tally_.evaluations;
  const auto report = [&](Variant& variant) {
    if (!variant.execution.evaluate(instant)) return;
    variant.execution.report().time = instant;
    for (ContinuousQuery* query : variant.queries) query->send(variant.execution.report(), order);
  };
  if (!shared_) return report(firstVariant());
  shared_->run();
  for (Variant* variant : shared_->takeDue()) workFor(*variant, [&] { report(*variant); });
}

void Cohort::noteStoreChange(const StoreChange& change, Round round) {
  if (failure_ || std::exchange(finished_, round) == round) return;
  try {
    showStoreChange(change);
  } catch (const std::exception&) {
    failure_ = std::current_exception();
  }
}

void Cohort::showStoreChange(const StoreChange& change) {
  const Budget::Shift shift(budget());
  const bool concernsJoin = shared_ && shared_->run(&change);
  bool needsCarry = false;
  for (const auto& variant : variants_) {
    workFor(*variant, [&] {
      const bool isConcerned = variant->execution.propagate(&change) || concernsJoin;
      needsCarry |= isConcerned && variant->execution.reportsDifferences();
      staticDataChanged_ |= isConcerned && lastEvaluation_;
      if (shared_ && isConcerned) shared_->makeDue(*variant);
    });
  }
  if (needsCarry && resources_.isSaved && lastEvaluation_) rehearse();
  budget().checkMemory();
}

void Cohort::propagate() {
  if (!shared_) {
    firstVariant().execution.propagate();
    return;
  }
  shared_->run();
  for (Variant* variant : shared_->takeFull()) workFor(*variant, [&] { variant->execution.propagate(); });
}

/// Joins elements as they arrive, so that little is left to do when the windows close.
void Cohort::workAhead() {
  budget().beginPass();
  takenSinceRun_ = 0;
  if (schedule_.moveWindowsAhead(done_)) propagate();
}

}  // namespace weir
