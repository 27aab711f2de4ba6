#include "engine/table/row_table.hpp"

#include <cmath>
#include <stdexcept>

#include "engine/table/hashing.hpp"
#include "engine/table/sampling.hpp"

namespace weir {
namespace {

std::uint32_t finish(std::uint64_t hash) {
  return static_cast<std::uint32_t>(hash * 0xd6e8feb86659fd93U >> 32);
}

std::uint32_t hashOf(Row row) {
  std::uint64_t hash = 0;
  for (const Term term : row) hash = mixHash(hash, term.id());
  return finish(hash);
}

std::uint32_t hashOf(Row row, const Columns& columns) {
  std::uint64_t hash = 0;
  for (const Column column : columns) hash = mixHash(hash, row[column].id());
  return finish(hash);
}

}  // namespace

Slot RowTable::Finder::first(Row key) const {
  const Columns& columns = index_->columns;
  return index_->heads.slotIn(index_->heads.find(hashOf(key), [&](Slot slot) {
    const Row row = table_->row(slot);
    for (std::size_t n = 0; n < key.size(); ++n) {
      if (row[columns[n]] != key[n]) return false;
    }
    return true;
  }));
}

void RowTable::Finder::prefetch(Row key) const {
  (index_ ? index_->heads : table_->slots_).prefetch(hashOf(key));
}

inline std::size_t RowTable::bucketOf(Row row, std::uint32_t hash) const {
  return slots_.find(hash, [&](Slot slot) {
    const Term* other = terms_.data() + slot * width_;
    for (const Term term : row) {
      if (term != *other++) return false;
    }
    return true;
  });
}

void RowTable::prefetch(Row row) const {
  slots_.prefetch(hashOf(row));
  for (const auto& index : indexes_) index->heads.prefetch(hashOf(row, index->columns));
}

Slot RowTable::find(Row row) const {
  return size_ == 0 ? noSlot : slots_.slotIn(bucketOf(row, hashOf(row)));
}

Weight RowTable::weightOf(Row row) const {
  const Slot slot = find(row);
  return slot == noSlot ? 0 : weights_[slot];
}

RowTable::Update RowTable::add(Row row, Weight weight) {
  const std::uint32_t hash = hashOf(row);
  const std::size_t bucket = bucketOf(row, hash);
  Slot slot = slots_.slotIn(bucket);
  if (slot == noSlot) {
    slot = allocate(row);
    weights_[slot] = weight;
    slots_.insert(bucket, hash, slot);
    for (const auto& index : indexes_) link(*index, slot);
    return {slot, 0, weight};
  }
  const Update update{slot, weights_[slot], weights_[slot] + weight};
  weights_[slot] = update.after;
  if (update.after == 0) erase(bucket, slot);
  return update;
}

RowTable::Update RowTable::addAt(Slot slot, Weight weight) {
  const Update update{slot, weights_[slot], weights_[slot] + weight};
  weights_[slot] = update.after;
  if (update.after == 0) erase(slots_.bucketOf(hashOf(row(slot)), slot), slot);
  return update;
}

void RowTable::addAll(const Delta& delta) {
  for (const auto [row, weight] : delta) add(row, weight);
}

Slot RowTable::allocate(Row row) {
  ++size_;
  if (!free_.empty()) {
    const Slot slot = free_.back();
    free_.pop_back();
    copyRow(row, terms_.data() + slot * width_);
    return slot;
  }
  if (weights_.size() == noSlot) throw std::length_error("a table has more than four billion rows");
  for (const Term term : row) terms_.push_back(term);
  weights_.push_back(0);
  return static_cast<Slot>(weights_.size() - 1);
}

void RowTable::erase(std::size_t bucket, Slot slot) {
  slots_.erase(bucket);
  for (const auto& index : indexes_) unlink(*index, slot);
  if (--size_ != 0) {
    free_.push_back(slot);
    return;
  }
  // Starting again from slot 0 keeps a scan as short as the table, after a burst.
  terms_.clear();
  weights_.clear();
  free_.clear();
}

void RowTable::link(Index& index, Slot slot) const {
  const Row added = row(slot);
  const std::uint32_t hash = hashOf(added, index.columns);
  const std::size_t bucket = index.heads.find(hash, [&](Slot other) {
    const Row head = row(other);
    return std::ranges::all_of(index.columns, [&](Column column) { return head[column] == added[column]; });
  });
  const Slot head = index.heads.slotIn(bucket);
  if (slot >= index.links.size()) index.links.resize(weights_.capacity());
  index.links[slot] = {noSlot, head};
  if (head == noSlot) {
    index.heads.insert(bucket, hash, slot);
  } else {
    index.links[head].previous = slot;
    index.heads.replace(bucket, slot);
  }
}

void RowTable::unlink(Index& index, Slot slot) const {
  const auto [previous, next] = index.links[slot];
  if (next != noSlot) index.links[next].previous = previous;
  if (previous != noSlot) {
    index.links[previous].next = next;
    return;
  }
  const std::size_t bucket = index.heads.bucketOf(hashOf(row(slot), index.columns), slot);
  if (next == noSlot) {
    index.heads.erase(bucket);
  } else {
    index.heads.replace(bucket, next);
  }
}

RowTable::Finder RowTable::finder(const Columns& columns) const {
  if (columns.empty() || columns == firstColumns(width_)) return {*this, nullptr};
  for (const auto& index : indexes_) {
    if (index->columns == columns) return {*this, index};
  }
  auto index = std::make_shared<Index>();
  index->columns = columns;
  forEach([&](Slot slot) { link(*index, slot); });
  indexes_.push_back(index);
  return {*this, index};
}

void RowTable::dropUnusedIndexes() {
  std::erase_if(indexes_, [](const auto& index) { return index.use_count() == 1; });
}

double RowTable::fanout(const Columns& columns) const {
  const auto rows = static_cast<double>(size_);
  if (columns.empty() || size_ < 2) return rows;
  std::vector<std::uint32_t> hashes;
  for (const Slot slot : sampleSlots(*this, 64 + static_cast<std::size_t>(4 * std::sqrt(rows)))) {
    hashes.push_back(hashOf(row(slot), columns));
  }
  if (hashes.size() < 2) return 1;
  // The share of sampled pairs that agree estimates the share of all pairs.
  std::ranges::sort(hashes);
  double agreeing = 0;
  double run = 0;
  for (std::size_t n = 1; n < hashes.size(); ++n) {
    run = hashes[n] == hashes[n - 1] ? run + 1 : 0;
    agreeing += run;
  }
  const auto sampled = static_cast<double>(hashes.size());
  return 1 + (rows - 1) * agreeing / (sampled * (sampled - 1) / 2);
}

void RowTable::drainInto(Delta& out) {
  forEach([&](Slot slot) { out.add(row(slot), weights_[slot]); });
  clear();
}

void RowTable::clear() {
  for (Slot slot = 0; size_ != 0; ++slot) {
    if (weights_[slot] != 0) addAt(slot, -weights_[slot]);
  }
}

std::size_t RowTable::memoryBytes() const {
  std::size_t bytes = terms_.capacity() * sizeof(Term) + weights_.capacity() * sizeof(Weight) +
                      free_.capacity() * sizeof(Slot) + slots_.memoryBytes();
  for (const auto& index : indexes_) bytes += index->heads.memoryBytes() + index->links.size() * sizeof(Index::Link);
  return bytes;
}

void RowTable::mark() const {
  forEach([&](Slot slot) {
    for (const Term term : row(slot)) term.mark();
  });
}

}  // namespace weir
