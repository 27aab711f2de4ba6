#pragma once

#include <array>
#include <bitset>
#include <vector>

#include "engine/table/chunked_list.hpp"
#include "engine/table/delta.hpp"
#include "engine/table/slot_map.hpp"

namespace weir {

/// Subject, predicate, object and graph. The default graph's name is unbound.
using Quad = std::array<Term, 4>;
inline constexpr Column graphColumn = 3;

/// A choice of a quad's columns.
using QuadParts = std::bitset<4>;

/// Finds the quads of a list by some of their parts. It takes five bytes a bucket and four a quad: the quads with one
/// key form a chain from the newest, and that one holds the key.
class QuadIndex {
public:
  QuadIndex(const ChunkedList<Quad>& quads, QuadParts parts);

  /// Takes in the list's next quad.
  void add(Slot slot);

  /// The newest quad that agrees with the key in the index's parts, or `noSlot`.
  [[nodiscard]] Slot first(const Quad& key) const;

  /// The link to the next older one. An index of all parts has no chains.
  Slot& next(Slot slot) { return links_[slot]; }

  /// Hints that `add` or `first` will soon be called for this key.
  void prefetch(const Quad& key) const;

private:
  [[nodiscard]] std::uint64_t hashOf(const Quad& key) const;
  [[nodiscard]] std::size_t bucketOf(const Quad& key, std::uint64_t hash) const;
  void grow();

  const ChunkedList<Quad>& quads_;
  std::array<std::uint64_t, 4> masks_{};  ///< All ones for each of its parts.
  bool hasChains_;
  std::vector<std::uint8_t> tags_;  ///< Seven bits of the hash, so that few probes read a quad. Zero if free.
  std::vector<Slot> heads_;
  std::size_t keys_ = 0;
  ChunkedList<Slot> links_;
};

}  // namespace weir
