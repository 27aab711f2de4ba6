// How one window comes to do the work of two.

#include <tuple>

#include "engine/window/window.hpp"

namespace weir {
namespace {

/// Reads a queue's matches in order.
class MatchReader {
public:
  explicit MatchReader(const MatchQueue& queue)
      : queue_(queue), at_(queue.matches.first()), termsAt_(queue.terms.first()) {}

  [[nodiscard]] bool atEnd() const { return at_ == queue_.matches.last(); }
  [[nodiscard]] const MatchQueue::Match& match() const { return queue_.matches[at_]; }

  /// Moves on. The row is valid until the next call.
  Row takeRow() {
    const std::size_t width = queue_.matches[at_++].inbox->width();
    for (std::size_t column = 0; column < width; ++column) row_[column] = queue_.terms[termsAt_++];
    return {row_.data(), width};
  }

private:
  const MatchQueue& queue_;
  std::uint64_t at_;
  std::uint64_t termsAt_;
  PatternRow row_;
};

}  // namespace

bool Window::isInStepWith(const Window& other) const {
  // Each numbers from its own start, so numbers are compared by how far back they lie.
  const auto stateOf = [](const Window& window) {
    return std::tuple(window.elementsNeeded(), window.isTimed() ? window.entries_.last() - window.entered_ : 0,
                      window.taken_ - window.content_.first, window.taken_ - window.content_.last,
                      window.spec_.stride == 0 ? 0 : window.counted_ % window.spec_.stride);
  };
  return stateOf(*this) == stateOf(other);
}

void Window::fallInStepWith(const Window& other) {
  entries_ = other.entries_;
  entered_ = other.entered_;
  taken_ = other.taken_;
  counted_ = other.counted_;
  elementsTaken_ = other.elementsTaken_;
  termBytes_ = other.termBytes_;
  content_ = other.content_;
}

void Window::adopt(const Window& other, const Translation& translate) {
  if (other.queue_.matches.empty()) return;
  MatchQueue merged;
  std::uint64_t sent = 0;
  std::uint64_t sentTerms = 0;
  const auto keep = [&](MatchQueue::Match match, Row row) {
    merged.matches.push(match);
    for (const Term term : row) merged.terms.push(term);
    if (match.triple >= content_.last) return;
    sent = merged.matches.last();
    sentTerms = merged.terms.last();
  };
  MatchReader ours(queue_);
  const auto keepOursThrough = [&](std::uint64_t triple) {
    while (!ours.atEnd() && ours.match().triple <= triple) {
      const MatchQueue::Match match = ours.match();
      keep(match, ours.takeRow());
    }
  };
  for (MatchReader theirs(other.queue_); !theirs.atEnd();) {
    const MatchQueue::Match match = theirs.match();
    PatternRow translated;
    Delta* inbox = translate(*match.inbox, theirs.takeRow(), translated);
    if (!inbox) continue;
    const std::uint64_t triple = taken_ - (other.taken_ - match.triple);
    const Row row(translated.data(), inbox->width());
    keepOursThrough(triple);
    keep({triple, inbox}, row);
    if (triple < content_.last) inbox->add(row, 1);
  }
  keepOursThrough(taken_);
  queue_ = std::move(merged);
  sent_ = sent;
  sentTerms_ = sentTerms;
}

}  // namespace weir
