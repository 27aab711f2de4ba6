// A query is saved as places in its streams, and rebuilt by taking the elements between them again.

#include "engine/query/cohort.hpp"
#include "engine/saved/bytes.hpp"

namespace weir {

void Cohort::markEvaluated() {
  evaluatedAt_ = settledAt_ = schedule_.lastMove();
  for (StreamMerge::Cursor& cursor : merge_.cursors()) {
    std::uint64_t needed = 0;
    for (const Window* window : cursor.windows) needed = std::max(needed, window->elementsNeeded());
    cursor.marks.oldest = cursor.position - needed;
    cursor.marks.evaluated = cursor.marks.settled = cursor.position;
  }
}

/// Makes the windows as they stand, with today's static data, the base from which the carry counts.
void Cohort::rehearse() {
  settledAt_ = schedule_.lastMove();
  schedule_.moveWindowsTo(settledAt_);
  for (StreamMerge::Cursor& cursor : merge_.cursors()) cursor.marks.settled = cursor.position;
  if (shared_) shared_->run();
  for (const auto& variant : variants_) {
    workFor(*variant, [&] {
      variant->execution.rehearse(*lastEvaluation_);
      if (variant->execution.reportsDifferences()) variant->carry = variant->execution.result().carry();
    });
  }
  hasCarry_ = true;
  ++tally_.carryChanges;
}

void Cohort::save(QuerySnapshot& saved) const {
  saved.done = done_;
  saved.lastEvaluation = lastEvaluation_;
  saved.evaluatedAt = evaluatedAt_;
  saved.settledAt = settledAt_;
  for (const StreamMerge::Cursor& cursor : merge_.cursors()) {
    QuerySnapshot::Place& place =
        saved.places.emplace_back(QuerySnapshot::Place{cursor.stream->name(), cursor.marks, cursor.position});
    if (!unfinished_ || unfinished_->stream != cursor.stream) continue;
    --place.position;  // After a restart, the element asks for its evaluation again.
    place.marks.triplesTaken -= unfinished_->triples;
  }
}

void Cohort::replayTo(StreamMerge::Cursor& cursor, std::uint64_t position, Schedule::Move move,
                      const std::function<void()>& pause) {
  for (std::size_t taken = 1; cursor.position < position; ++taken) {
    fillWindows(cursor);
    if (taken % elementsPerRun != 0) continue;
    for (Window* window : cursor.windows) {
      if (move.instant != dawn) window->moveTo(move.instant, move.closing);
    }
    propagate();
    pause();
    budget().beginPass();
  }
  std::ranges::for_each(cursor.windows, &Window::release);
}

/// A rehearsal came while an evaluation waited for an endpoint, so the windows have the element that asked for it.
void Cohort::resumeWaiting(StreamMerge::Cursor& cursor) {
  --cursor.position;
  const StampedElement& asking = cursor.element();
  unfinished_ = {asking.time, asking.order, cursor.stream, asking.element->triples.size()};
  cursor.marks.triplesTaken += unfinished_->triples;
  ++cursor.position;
}

void Cohort::restore(const QuerySnapshot& saved, const std::optional<Carry>& carry,
                     const std::function<void()>& pause) {
  using Place = QuerySnapshot::Place;
  Execution& execution = firstVariant().execution;
  const Budget::Shift shift(budget());
  const auto forEachCursor = [&](const std::function<void(StreamMerge::Cursor&, const Place&)>& visit) {
    for (StreamMerge::Cursor& cursor : merge_.cursors()) {
      const auto place = std::ranges::find(saved.places, cursor.stream->name(), &Place::stream);
      weir::saved::requireIntact(place != saved.places.end() && place->position <= cursor.stream->last(),
                                 "a query has no place in its stream");
      visit(cursor, *place);
    }
  };

  forEachCursor([&](StreamMerge::Cursor& cursor, const Place& place) {
    // The step of a window that counts goes by all that it has ever taken.
    std::uint64_t triplesBefore = place.marks.triplesTaken;
    const bool countsTriples = std::ranges::any_of(cursor.windows, &Window::stepsByTriples);
    for (cursor.position = place.marks.oldest; countsTriples && cursor.position < place.position; ++cursor.position) {
      triplesBefore -= cursor.element().element->triples.size();
    }
    for (Window* window : cursor.windows) window->resumeAfter(place.marks.oldest - place.marks.start, triplesBefore);
    cursor.position = place.marks.oldest;
    replayTo(cursor, place.marks.evaluated, saved.evaluatedAt, pause);
  });
  schedule_.moveWindowsTo(saved.evaluatedAt);
  schedule_.noteEvaluation();

  forEachCursor([&](StreamMerge::Cursor& cursor, const Place& place) {
    replayTo(cursor, place.marks.settled, saved.settledAt, pause);
  });
  schedule_.moveWindowsTo(saved.settledAt);
  if (saved.lastEvaluation) execution.rehearse(*saved.lastEvaluation);
  if (saved.lastEvaluation && execution.reportsDifferences()) {
    execution.result().setCarry(carry.value_or(Carry()), resources_.dictionary);
  }

  forEachCursor([&](StreamMerge::Cursor& cursor, const Place& place) {
    replayTo(cursor, place.position, {}, pause);
    cursor.marks = place.marks;
    if (cursor.position > place.position) resumeWaiting(cursor);
    cursor.recalled.clear();
  });
  done_ = saved.done;
  lastEvaluation_ = saved.lastEvaluation;
  evaluatedAt_ = saved.evaluatedAt;
  settledAt_ = saved.settledAt;
  hasCarry_ = staticDataChanged_ = carry.has_value();
  if (carry) firstVariant().carry = *carry;
  execution.report().boolean = saved.lastAnswer;
  execution.solutionsConstructed() = saved.solutionsConstructed;
  // An element has left during such a wait, and cannot ask again as a step that closes can.
  if (settledAt_.closing && settledAt_.instant > done_ && !schedule_.onlyCloses()) unfinished_ = {settledAt_.instant};
  workAhead();
}

}  // namespace weir
