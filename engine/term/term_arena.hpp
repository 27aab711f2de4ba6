#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "engine/term/term.hpp"

namespace weir {

/// The memory of a dictionary's records, in slabs of equal cells. Free cells are used in the order of their
/// addresses, so terms that come together lie together, and a sweep reads memory from end to end.
class TermArena {
public:
  /// Room for the record and its key, which must not be empty.
  TermRecord* allocate(const TermRecord& record);

  /// Frees the records that are not marked. It unmarks the others, and passes them to `keep`.
  void sweep(const std::function<void(TermRecord&)>& keep);

private:
  struct Slab {
    std::unique_ptr<std::byte[]> bytes;
    std::size_t used = 0;  ///< The cells before this offset are records. One with an empty key is free.
  };

  struct Shelf {
    std::vector<Slab> slabs;
    std::size_t slab = 0;  ///< With `offset`, where the search for a free cell goes on.
    std::size_t offset = 0;
  };

  static void sweep(Shelf& shelf, std::size_t cellBytes, const std::function<void(TermRecord&)>& keep);

  static constexpr std::size_t cellStep = 8;
  static constexpr std::size_t slabBytes = 16384;
  static constexpr std::size_t largestCell = 256;

  std::array<Shelf, largestCell / cellStep + 1> shelves_;  ///< By the cells' size.
  Shelf large_;                                            ///< One record to a slab.
};

}  // namespace weir
