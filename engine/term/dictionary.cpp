#include "engine/term/dictionary.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <new>
#include <utility>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "engine/table/hashing.hpp"

namespace weir {
namespace {

constexpr std::size_t minimumSlots = 1024;
constexpr std::size_t minimumGarbageBytes = std::size_t{4} << 20;
constexpr std::size_t prefetchDistance = 16;

std::uint64_t hashOf(std::string_view key) {
  return XXH3_64bits(key.data(), key.size());
}

}  // namespace

Dictionary::Dictionary() : tags_(minimumSlots), slots_(minimumSlots), sweepAt_(minimumGarbageBytes) {}

Dictionary::~Dictionary() {
  for (TermRecord* record : slots_) ::operator delete(record);
}

std::size_t Dictionary::slotOf(std::string_view key, std::uint64_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  const std::uint8_t tag = tagOf(hash);
  std::size_t slot = hash & mask;
  __builtin_prefetch(&slots_[slot]);
  while (tags_[slot] != 0 && (tags_[slot] != tag || Term(slots_[slot]).view().key() != key)) slot = (slot + 1) & mask;
  return slot;
}

Term Dictionary::find(TermView term) const {
  return term ? Term(slots_[slotOf(term.key(), hashOf(term.key()))]) : Term();
}

Term Dictionary::intern(TermView term) {
  if (!term) return {};
  const std::string_view key = term.key();
  const std::uint64_t hash = hashOf(key);
  const std::size_t slot = slotOf(key, hash);
  if (tags_[slot] != 0) return Term(slots_[slot]);

  auto* record = new (::operator new(sizeof(TermRecord) + key.size()))
      TermRecord{static_cast<std::uint32_t>(hash), static_cast<std::uint32_t>(key.size()),
                 static_cast<std::uint32_t>(term.text().size()), datatypeOf(term), false};
  std::memcpy(record + 1, key.data(), key.size());
  tags_[slot] = tagOf(hash);
  slots_[slot] = record;
  bytes_ += sizeof(TermRecord) + key.size();
  if (++size_ * 4 > slots_.size() * 3) rebuild(slots_.size() * 2, false);
  return Term(record);
}

void Dictionary::sweep() {
  rebuild(std::bit_ceil(std::max(minimumSlots, size_ * 4 / 3 + 1)), true);
  sweepAt_ = bytes_ + std::max(bytes_, minimumGarbageBytes);
}

void Dictionary::rebuild(std::size_t capacity, bool markedOnly) {
  std::vector<std::uint8_t> tags(capacity);
  std::vector<TermRecord*> slots(capacity);
  for (std::size_t from = 0; from < slots_.size(); ++from) {
    if (from + prefetchDistance < slots_.size()) __builtin_prefetch(slots_[from + prefetchDistance]);
    TermRecord* record = slots_[from];
    if (!record) continue;
    if (markedOnly && !std::exchange(record->marked, false)) {
      bytes_ -= sizeof(TermRecord) + record->keySize;
      --size_;
      ::operator delete(record);
      continue;
    }
    std::size_t to = record->hash & (capacity - 1);
    while (tags[to] != 0) to = (to + 1) & (capacity - 1);
    tags[to] = tags_[from];
    slots[to] = record;
  }
  tags_ = std::move(tags);
  slots_ = std::move(slots);
}

}  // namespace weir
