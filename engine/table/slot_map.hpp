#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace weir {

/// The place of a row in a RowTable. It stays the same while the row is there.
using Slot = std::uint32_t;
inline constexpr Slot noSlot = static_cast<Slot>(-1);

/// A hash table of slots whose keys are stored elsewhere. It probes linearly and closes the gap that an erasure
/// leaves, so endless coming and going leaves no tombstones.
class SlotMap {
public:
  struct Bucket {
    std::uint32_t hash = 0;
    Slot slot = noSlot;
  };

  SlotMap() : buckets_(8), mask_(7) {}

  /// The bucket of the slot that `matches`, or else the free bucket where it belongs.
  template <class Matches>
  [[nodiscard]] std::size_t find(std::uint32_t hash, Matches matches) const {
    std::size_t at = hash & mask_;
    while (buckets_[at].slot != noSlot && (buckets_[at].hash != hash || !matches(buckets_[at].slot))) {
      at = (at + 1) & mask_;
    }
    return at;
  }

  [[nodiscard]] std::size_t bucketOf(std::uint32_t hash, Slot slot) const {
    return find(hash, [slot](Slot other) { return other == slot; });
  }

  [[nodiscard]] Slot slotIn(std::size_t bucket) const { return buckets_[bucket].slot; }
  void replace(std::size_t bucket, Slot slot) { buckets_[bucket].slot = slot; }
  void prefetch(std::uint32_t hash) const { __builtin_prefetch(&buckets_[hash & mask_]); }

  void insert(std::size_t freeBucket, std::uint32_t hash, Slot slot) {
    buckets_[freeBucket] = {hash, slot};
    if (++size_ * 2 > mask_) grow();
  }

  void erase(std::size_t gap) {
    for (std::size_t at = (gap + 1) & mask_; buckets_[at].slot != noSlot; at = (at + 1) & mask_) {
      if (((at - buckets_[at].hash) & mask_) < ((at - gap) & mask_)) continue;
      buckets_[gap] = buckets_[at];
      gap = at;
    }
    buckets_[gap] = {};
    --size_;
  }

  [[nodiscard]] std::size_t memoryBytes() const { return buckets_.size() * sizeof(Bucket); }

private:
  [[gnu::noinline]] void grow() {
    const std::vector<Bucket> old = std::exchange(buckets_, std::vector<Bucket>(buckets_.size() * 2));
    mask_ = buckets_.size() - 1;
    for (const Bucket& bucket : old) {
      if (bucket.slot != noSlot) buckets_[find(bucket.hash, [](Slot) { return false; })] = bucket;
    }
  }

  std::vector<Bucket> buckets_;
  std::size_t mask_;
  std::size_t size_ = 0;
};

}  // namespace weir
