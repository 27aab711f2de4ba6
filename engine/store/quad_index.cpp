#include "engine/store/quad_index.hpp"

#include "engine/table/hashing.hpp"

namespace weir {

QuadIndex::QuadIndex(const ChunkedList<Quad>& quads, QuadParts parts)
    : quads_(quads), hasChains_(!parts.all()), tags_(8), heads_(8) {
  for (Column part = 0; part < masks_.size(); ++part) masks_[part] = parts[part] ? ~std::uint64_t{0} : 0;
}

inline std::uint64_t QuadIndex::hashOf(const Quad& key) const {
  const auto with = [&](std::uint64_t hash, Column part) { return mixHash(hash, key[part].id() & masks_[part]); };
  return mixHash(with(with(with(with(0, 0), 1), 2), 3), 0);
}

inline std::size_t QuadIndex::bucketOf(const Quad& key, std::uint64_t hash) const {
  const auto hasKey = [&](const Quad& quad) {
    const auto difference = [&](Column part) { return (quad[part].id() ^ key[part].id()) & masks_[part]; };
    return (difference(0) | difference(1) | difference(2) | difference(3)) == 0;
  };
  const std::size_t mask = tags_.size() - 1;
  std::size_t at = hash & mask;
  while (tags_[at] != 0 && (tags_[at] != tagOf(hash) || !hasKey(quads_[heads_[at]]))) at = (at + 1) & mask;
  return at;
}

void QuadIndex::prefetch(const Quad& key) const {
  const std::size_t at = hashOf(key) & (tags_.size() - 1);
  __builtin_prefetch(&tags_[at]);
  __builtin_prefetch(&heads_[at]);
}

Slot QuadIndex::first(const Quad& key) const {
  const std::size_t at = bucketOf(key, hashOf(key));
  return tags_[at] == 0 ? noSlot : heads_[at];
}

void QuadIndex::add(Slot slot) {
  if (keys_ * 4 >= tags_.size() * 3) grow();
  const Quad& quad = quads_[slot];
  const std::uint64_t hash = hashOf(quad);
  const std::size_t at = bucketOf(quad, hash);
  if (hasChains_) links_.push(tags_[at] == 0 ? noSlot : heads_[at]);
  keys_ += tags_[at] == 0 ? 1 : 0;
  tags_[at] = tagOf(hash);
  heads_[at] = slot;
}

void QuadIndex::grow() {
  constexpr std::size_t prefetchDistance = 16;
  std::vector<std::uint8_t> tags(tags_.size() * 2);
  std::vector<Slot> heads(tags.size());
  for (std::size_t from = 0; from < tags_.size(); ++from) {
    if (from + prefetchDistance < tags_.size()) __builtin_prefetch(&quads_[heads_[from + prefetchDistance]]);
    if (tags_[from] == 0) continue;
    std::size_t to = hashOf(quads_[heads_[from]]) & (tags.size() - 1);
    while (tags[to] != 0) to = (to + 1) & (tags.size() - 1);
    tags[to] = tags_[from];
    heads[to] = heads_[from];
  }
  tags_ = std::move(tags);
  heads_ = std::move(heads);
}

}  // namespace weir
