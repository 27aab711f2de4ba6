#include "engine/term/term_arena.hpp"

#include <new>
#include <utility>

namespace weir {
namespace {

/// The address sanitizer sees the use of a freed term only if it had an allocation to itself.
#if defined(__SANITIZE_ADDRESS__)
constexpr bool usesCells = false;
#elif defined(__has_feature)
constexpr bool usesCells = !__has_feature(address_sanitizer);
#else
constexpr bool usesCells = true;
#endif

TermRecord& recordAt(std::byte* cell) {
  return *std::launder(reinterpret_cast<TermRecord*>(cell));
}

}  // namespace

TermRecord* TermArena::allocate(const TermRecord& record) {
  const std::size_t cellBytes = (sizeof record + record.keySize + cellStep - 1) / cellStep * cellStep;
  if (!usesCells || cellBytes > largestCell) {
    large_.slabs.push_back({std::make_unique_for_overwrite<std::byte[]>(cellBytes), 1});
    return new (large_.slabs.back().bytes.get()) TermRecord(record);
  }
  for (Shelf& shelf = shelves_[cellBytes / cellStep];; ++shelf.slab, shelf.offset = 0) {
    if (shelf.slab == shelf.slabs.size())
      shelf.slabs.push_back({std::make_unique_for_overwrite<std::byte[]>(slabBytes)});
    Slab& slab = shelf.slabs[shelf.slab];
    while (shelf.offset < slab.used && recordAt(&slab.bytes[shelf.offset]).keySize != 0) shelf.offset += cellBytes;
    if (shelf.offset + cellBytes > slabBytes) continue;
    std::byte* cell = &slab.bytes[std::exchange(shelf.offset, shelf.offset + cellBytes)];
    slab.used = std::max(slab.used, shelf.offset);
    return new (cell) TermRecord(record);
  }
}

void TermArena::sweep(const std::function<void(TermRecord&)>& keep) {
  for (std::size_t n = 1; n < shelves_.size(); ++n) sweep(shelves_[n], n * cellStep, keep);
  sweep(large_, 1, keep);
}

void TermArena::sweep(Shelf& shelf, std::size_t cellBytes, const std::function<void(TermRecord&)>& keep) {
  for (Slab& slab : shelf.slabs) {
    const std::size_t used = std::exchange(slab.used, 0);
    for (std::size_t offset = 0; offset < used; offset += cellBytes) {
      TermRecord& record = recordAt(&slab.bytes[offset]);
      if (std::exchange(record.marked, false)) {
        keep(record);
        slab.used = offset + cellBytes;
      } else {
        record.keySize = 0;
      }
    }
  }
  std::erase_if(shelf.slabs, [](const Slab& slab) { return slab.used == 0; });
  shelf.slab = shelf.offset = 0;
}

}  // namespace weir
