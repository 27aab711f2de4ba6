#pragma once

#include <memory>

#include "engine/store/quad_index.hpp"
#include "engine/store/spellings.hpp"

namespace weir {

/// A set of quads that can be searched by any parts. Static data is large and mostly read, so unlike a RowTable it
/// trades quick erasure for memory: an erased quad keeps its slot until half of all are erased.
class QuadTable {
public:
  QuadTable() { createIndexes(); }
  QuadTable(const QuadTable&) = delete;
  QuadTable& operator=(const QuadTable&) = delete;

  /// These return whether the set has changed.
  bool insert(const Quad& quad);
  bool erase(const Quad& quad);

  /// Hints that `insert` will soon be called with the quad.
  void prefetch(const Quad& quad) const;

  [[nodiscard]] bool contains(const Quad& quad) const { return find(quad) != noSlot; }

  /// Calls `visit(quad)`, which must not change the set, for each quad that agrees with the key in these parts, until
  /// it returns false. The first use of unusual parts builds their index.
  template <class Visit>
  void forEachWhile(QuadParts parts, const Quad& key, Visit visit) const {
    if (parts.none()) {
      for (Slot slot = 0; slot < quads_.size() && (isErased_[slot] || visit(quads_[slot]));) ++slot;
    } else if (parts.all()) {
      if (contains(key)) visit(key);
    } else {
      QuadIndex& index = indexOf(parts);
      for (Slot slot = index.first(key); slot != noSlot && (isErased_[slot] || visit(quads_[slot]));) {
        slot = nextPresent(index, slot);
      }
    }
  }

  /// Those of the objects. Like an unusual index, they are gathered at their first use.
  [[nodiscard]] const Spellings& spellings() const;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t slotCount() const { return quads_.size(); }
  [[nodiscard]] const Quad& row(Slot slot) const { return quads_[slot]; }
  [[nodiscard]] Weight weight(Slot slot) const { return isErased_[slot] ? 0 : 1; }
  void mark() const;

private:
  [[nodiscard]] Slot find(const Quad& quad) const;
  [[nodiscard]] QuadIndex& indexOf(QuadParts parts) const {
    const std::unique_ptr<QuadIndex>& index = indexes_[parts.to_ulong()];
    return index ? *index : buildIndex(parts);
  }

  QuadIndex& buildIndex(QuadParts parts) const;
  [[nodiscard]] Slot nextPresent(QuadIndex& index, Slot slot) const;
  void createIndexes();
  void compact();

  ChunkedList<Quad> quads_;  ///< The terms of erased ones may have been freed, and are only ever compared.
  std::vector<bool> isErased_;
  std::size_t size_ = 0;
  mutable std::array<std::unique_ptr<QuadIndex>, 16> indexes_;  ///< By their parts.
  mutable Spellings spellings_;
  mutable std::size_t slotsSpelled_ = 0;
};

}  // namespace weir
