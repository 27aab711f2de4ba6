#include "engine/split/part.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace weir {

bool Part::owns(TermView key) const {
  if (!key) return index == 0;
  // With the dictionary's own hash, a part's keys would crowd into a fraction of its slots.
  constexpr XXH64_hash_t seed = 0x77656972;
  return XXH3_64bits_withSeed(key.key().data(), key.key().size(), seed) % count == index;
}

}  // namespace weir
