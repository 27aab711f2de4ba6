#pragma once

#include <memory>
#include <vector>

#include "engine/table/delta.hpp"
#include "engine/table/slot_map.hpp"

namespace weir {

/// Rows with their weights, none of them zero, and hash indexes on any columns that have been asked for.
class RowTable {
  struct Index;

public:
  struct Update {
    Slot slot;
    Weight before;
    Weight after;

    /// 1 if the row came, -1 if it went, and else 0.
    [[nodiscard]] Weight presenceChange() const { return Weight{after != 0} - Weight{before != 0}; }
  };

  /// Finds rows by the values of some columns.
  class Finder {
  public:
    /// Calls `visit(slot)`, which must not change the table, for each row with that key.
    template <class Visit>
    void forEach(Row key, Visit visit) const {
      if (index_) {
        for (Slot slot = first(key); slot != noSlot; slot = index_->links[slot].next) visit(slot);
      } else if (key.empty()) {
        table_->forEach(visit);
      } else if (const Slot slot = table_->find(key); slot != noSlot) {
        visit(slot);
      }
    }

    /// Like `forEach`, until `visit` returns false.
    template <class Visit>
    void forEachWhile(Row key, Visit visit) const {
      if (index_) {
        for (Slot slot = first(key); slot != noSlot && visit(slot);) slot = index_->links[slot].next;
      } else if (key.empty()) {
        for (Slot slot = 0; slot < table_->slotCount() && (table_->weight(slot) == 0 || visit(slot));) ++slot;
      } else {
        forEach(key, visit);
      }
    }

    /// Hints that the key will soon be looked for.
    void prefetch(Row key) const;

    /// Adds the rows with that key to `out`.
    void collect(Row key, Delta& out) const {
      forEach(key, [&](Slot slot) { out.add(table_->row(slot), table_->weight(slot)); });
    }

  private:
    friend RowTable;
    Finder(const RowTable& table, std::shared_ptr<Index> index) : table_(&table), index_(std::move(index)) {}
    [[nodiscard]] Slot first(Row key) const;

    const RowTable* table_;
    std::shared_ptr<Index> index_;  ///< None for a key of no columns, or of all in their order.
  };

  explicit RowTable(std::size_t width) : width_(width) {}
  RowTable(const RowTable&) = delete;
  RowTable& operator=(const RowTable&) = delete;

  /// The weight must not be zero. A row whose weight comes to zero is erased, and its slot is free.
  Update add(Row row, Weight weight);
  Update addAt(Slot slot, Weight weight);
  void addAll(const Delta& delta);

  /// Hints that `add` or `find` will soon be called with the row.
  void prefetch(Row row) const;

  [[nodiscard]] Slot find(Row row) const;
  [[nodiscard]] Weight weightOf(Row row) const;
  [[nodiscard]] Row row(Slot slot) const { return {terms_.data() + slot * width_, width_}; }
  [[nodiscard]] Weight weight(Slot slot) const { return weights_[slot]; }

  template <class Visit>
  void forEach(Visit visit) const {
    for (Slot slot = 0; slot < weights_.size(); ++slot) {
      if (weights_[slot] != 0) visit(slot);
    }
  }

  /// Builds the index if there is none yet. An index changes no content, so this counts as const.
  [[nodiscard]] Finder finder(const Columns& columns) const;

  /// Stops keeping the indexes that no Finder uses.
  void dropUnusedIndexes();

  /// Estimates from a sample how many rows share a row's values in these columns.
  [[nodiscard]] double fanout(const Columns& columns) const;

  /// Moves all rows to `out`.
  void drainInto(Delta& out);
  void clear();

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t slotCount() const { return weights_.size(); }  ///< All slots are below this.
  [[nodiscard]] std::size_t memoryBytes() const;
  void mark() const;

private:
  /// Rows with one key form a doubly linked list, so that erasing one does not depend on how many share the key.
  struct Index {
    struct Link {
      Slot previous;
      Slot next;
    };

    Columns columns;
    SlotMap heads;
    std::vector<Link> links;
  };

  [[nodiscard]] std::size_t bucketOf(Row row, std::uint32_t hash) const;
  Slot allocate(Row row);
  void erase(std::size_t bucket, Slot slot);
  void link(Index& index, Slot slot) const;
  void unlink(Index& index, Slot slot) const;

  std::size_t width_;
  std::size_t size_ = 0;
  std::vector<Term> terms_;
  std::vector<Weight> weights_;  ///< Zero in a free slot.
  std::vector<Slot> free_;
  SlotMap slots_;
  mutable std::vector<std::shared_ptr<Index>> indexes_;
};

}  // namespace weir
