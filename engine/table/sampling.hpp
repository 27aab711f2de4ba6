#pragma once

#include <algorithm>
#include <vector>

#include "engine/table/slot_map.hpp"

namespace weir {

/// The slots of about `count` rows, spread over a table.
template <class Table>
std::vector<Slot> sampleSlots(const Table& table, std::size_t count) {
  std::vector<Slot> slots;
  const std::size_t stride = std::max<std::size_t>(1, table.size() / count);
  std::uint64_t jitter = 0;
  for (std::size_t start = 0; start + stride <= table.slotCount(); start += stride) {
    // A fixed stride would fall in step with periodic data.
    jitter = jitter * 6364136223846793005U + 1442695040888963407U;
    const auto slot = static_cast<Slot>(start + (jitter >> 33) % stride);
    if (table.weight(slot) != 0) slots.push_back(slot);
  }
  return slots;
}

}  // namespace weir
