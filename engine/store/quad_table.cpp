#include "engine/store/quad_table.hpp"

#include <stdexcept>

namespace weir {
namespace {

constexpr QuadParts allParts = 0b1111;

/// A predicate in a graph, alone or with a subject or an object. They are always kept, so that no usual query waits
/// for an index.
constexpr std::array<QuadParts, 4> usualParts{allParts, 0b1010, 0b1011, 0b1110};

}  // namespace

void QuadTable::createIndexes() {
  for (const QuadParts parts : usualParts) buildIndex(parts);
}

QuadIndex& QuadTable::buildIndex(QuadParts parts) const {
  auto index = std::make_unique<QuadIndex>(quads_, parts);
  for (Slot slot = 0; slot < quads_.size(); ++slot) index->add(slot);
  return *(indexes_[parts.to_ulong()] = std::move(index));
}

Slot QuadTable::find(const Quad& quad) const {
  const Slot slot = indexOf(allParts).first(quad);
  return slot == noSlot || isErased_[slot] ? noSlot : slot;
}

/// Takes erased quads out of the chain, so that a value that is updated again and again stays quick to find.
Slot QuadTable::nextPresent(QuadIndex& index, Slot slot) const {
  Slot& next = index.next(slot);
  while (next != noSlot && isErased_[next]) next = index.next(next);
  return next;
}

void QuadTable::prefetch(const Quad& quad) const {
  for (const auto& index : indexes_) {
    if (index) index->prefetch(quad);
  }
}

bool QuadTable::insert(const Quad& quad) {
  if (contains(quad)) return false;
  if (quads_.size() == noSlot) throw std::length_error("the static data has more than four billion quads");
  const auto slot = static_cast<Slot>(quads_.size());
  isErased_.resize(slot + 1);
  quads_.push(quad);
  try {
    for (const auto& index : indexes_) {
      if (index) index->add(slot);
    }
  } catch (const std::bad_alloc&) {
    // Some indexes have the quad and others lack it. Each is built again at its next use.
    indexes_ = {};
    quads_.truncate(slot);
    throw;
  }
  ++size_;
  return true;
}

bool QuadTable::erase(const Quad& quad) {
  const Slot slot = find(quad);
  if (slot == noSlot) return false;
  isErased_[slot] = true;
  if (--size_ < quads_.size() / 2) compact();
  return true;
}

const Spellings& QuadTable::spellings() const {
  for (; slotsSpelled_ < quads_.size(); ++slotsSpelled_) {
    if (!isErased_[slotsSpelled_]) spellings_.note(quads_[slotsSpelled_][2]);
  }
  return spellings_;
}

void QuadTable::compact() {
  indexes_ = {};
  spellings_ = {};
  slotsSpelled_ = 0;
  std::size_t kept = 0;
  for (Slot slot = 0; slot < quads_.size(); ++slot) {
    if (!isErased_[slot]) quads_[kept++] = quads_[slot];
  }
  quads_.truncate(kept);
  isErased_.assign(kept, false);
  createIndexes();
}

void QuadTable::mark() const {
  forEachWhile({}, {}, [](const Quad& quad) {
    for (const Term term : quad) term.mark();
    return true;
  });
}

}  // namespace weir
