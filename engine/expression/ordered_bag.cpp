#include "engine/expression/ordered_bag.hpp"

#include <algorithm>
#include <iterator>

namespace weir::expr {
namespace {

constexpr std::size_t leafCapacity = 256;
constexpr std::size_t smallCapacity = 16;

}  // namespace

void OrderedBag::add(Term term, Weight weight) {
  if (weight == 0) return;
  const OrderedTerm key(term);
  const auto next = later_.upper_bound(key);
  Leaf& leaf = next == later_.begin() ? first_ : std::prev(next)->second;

  // The search by keys has no branch to mispredict, and leaves only ties to the full comparison.
  auto at = leaf.begin();
  for (auto count = std::ssize(leaf); count > 0; count /= 2)
    at += at[count / 2].term.key() < key.key() ? count - count / 2 : 0;
  if (at != leaf.end() && at->term < key) at = std::ranges::lower_bound(at, leaf.end(), key, {}, &Entry::term);
  if (at == leaf.end() || at->term != key) {
    leaf.insert(at, {key, weight});
    if (leaf.size() == leafCapacity) split(leaf);
    return;
  }
  at->count += weight;
  if (at->count != 0) return;
  leaf.erase(at);
  if (leaf.empty() && &leaf != &first_) {
    later_.erase(std::prev(next));
  } else if (leaf.capacity() > smallCapacity && leaf.size() * 8 < leaf.capacity()) {
    leaf.shrink_to_fit();
  }
}

void OrderedBag::split(Leaf& leaf) {
  const auto middle = leaf.begin() + leafCapacity / 2;
  later_.emplace(middle->term, Leaf(middle, leaf.end()));
  leaf.erase(middle, leaf.end());
}

Term OrderedBag::least() const {
  if (!first_.empty()) return first_.front().term.term();
  return later_.empty() ? Term() : later_.begin()->second.front().term.term();
}

Term OrderedBag::greatest() const {
  const Leaf& last = later_.empty() ? first_ : later_.rbegin()->second;
  return last.empty() ? Term() : last.back().term.term();
}

void OrderedBag::mark() const {
  forEach([](Term term, Weight /*count*/) { term.mark(); });
  for (const auto& [bound, leaf] : later_) bound.term().mark();  // A key outlives its entry.
}

std::size_t OrderedBag::heapBytes() const {
  constexpr std::size_t nodeBytes = sizeof(decltype(later_)::value_type) + 4 * sizeof(void*);
  std::size_t bytes = first_.capacity() * sizeof(Entry);
  for (const auto& [bound, leaf] : later_) bytes += nodeBytes + leaf.capacity() * sizeof(Entry);
  return bytes;
}

}  // namespace weir::expr
