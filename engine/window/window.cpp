#include "engine/window/window.hpp"

#include "engine/stream/time_arithmetic.hpp"

namespace weir {

using Kind = ast::Window::Kind;

constexpr std::size_t termsPerBatch = 64;

bool Window::take(const StampedElement& element) {
  std::uint64_t triples = element.element->triples.size();
  // An empty element needs a number only if its name or metadata can match.
  if (triples == 0 && spec_.kind != Kind::Triples && matcher_.readsElements()) triples = 1;
  const std::size_t dictionaryBytes = dictionary_.termBytes();
  if (triples != 0) matcher_.match(element, taken_, taken_ + triples - 1, queue_);
  taken_ += triples;
  ++elementsTaken_;
  if (spec_.kind != Kind::All) entries_.push({element.time, taken_, termBytes_});
  termBytes_ += dictionary_.termBytes() - dictionaryBytes;
  if (matcher_.unresolved() >= termsPerBatch) release();
  return isTimed() ? !isStepped() : count(triples);
}

void Window::release() {
  if (matcher_.unresolved() == 0) return;
  const std::size_t dictionaryBytes = dictionary_.termBytes();
  matcher_.resolve(queue_);
  termBytes_ += dictionary_.termBytes() - dictionaryBytes;
}

bool Window::count(std::uint64_t triples) {
  const std::uint64_t before = counted_;
  counted_ += spec_.kind == Kind::Triples ? triples : 1;
  if (spec_.stride != 0 && counted_ / spec_.stride == before / spec_.stride) return false;
  content_.last = taken_;
  if (spec_.kind == Kind::Triples) {
    content_.first = taken_ - std::min(taken_, spec_.size);
    while (!entries_.empty() && entries_.front().last <= content_.first) entries_.pop();
  } else {
    for (; entries_.size() > spec_.size; entries_.pop()) content_.first = entries_.front().last;
  }
  return true;
}

void Window::moveTo(Instant instant, bool closing) {
  if (!isTimed()) return;
  const Instant end = isStepped() ? floorTo(closing ? instant : earlier(instant, oneTick), spec_.step) : instant;
  const Instant newest = earlier(end, spec_.offset);
  for (; entered_ != entries_.last() && entries_[entered_].time <= newest; ++entered_) {
    content_.last = entries_[entered_].last;
  }
  const Instant gone = earlier(end, spec_.range);
  for (; !entries_.empty() && entries_.front().time <= gone; entries_.pop()) content_.first = entries_.front().last;
}

Instant Window::nextExpiry() const {
  return isTimed() && !isStepped() && !entries_.empty() ? later(entries_.front().time, spec_.range) : never;
}

Instant Window::nextEntry() const {
  if (!isTimed() || entered_ == entries_.last()) return never;
  const Instant time = later(entries_[entered_].time, spec_.offset);
  return isStepped() ? ceilTo(time, spec_.step) : time;
}

// Insertions go first, so that a triple whose new copy comes as its old one goes causes no change.
void Window::flush() {
  release();
  const Ring<MatchQueue::Match>& matches = queue_.matches;
  const std::uint64_t sentBefore = sent_;
  for (; sent_ != matches.last() && matches[sent_].triple < content_.last; ++sent_) {
    if (matches[sent_].triple >= content_.first) send(matches[sent_], sentTerms_, 1);
    sentTerms_ += matches[sent_].inbox->width();
  }
  while (matches.first() != sent_ && (matches.front().triple < content_.first || spec_.kind == Kind::All)) {
    if (matches.first() < sentBefore) send(matches.front(), queue_.terms.first(), -1);
    dropOldestMatch();
  }
  entries_.shrink();
  queue_.matches.shrink();
  queue_.terms.shrink();
}

void Window::send(const MatchQueue::Match& match, std::uint64_t firstTerm, Weight weight) const {
  Term* row = match.inbox->add(weight);
  for (std::size_t column = 0; column < match.inbox->width(); ++column) row[column] = queue_.terms[firstTerm + column];
}

void Window::dropOldestMatch() {
  for (std::size_t column = 0; column < queue_.matches.front().inbox->width(); ++column) queue_.terms.pop();
  queue_.matches.pop();
}

void Window::mark() const {
  for (std::uint64_t at = sentTerms_; at != queue_.terms.last(); ++at) queue_.terms[at].mark();
}

std::size_t Window::stateBytes() const {
  std::size_t released = entries_.empty() ? termBytes_ : entries_.front().termBytesBefore;
  if (spec_.kind == Kind::All) released = 0;
  return entries_.memoryBytes() + queue_.matches.memoryBytes() + queue_.terms.memoryBytes() + termBytes_ - released;
}

}  // namespace weir
