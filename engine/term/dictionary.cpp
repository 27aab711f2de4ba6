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

std::size_t Dictionary::slotOf(std::string_view key, std::uint64_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  const std::uint8_t tag = tagOf(hash);
  std::size_t slot = hash & mask;
  __builtin_prefetch(&slots_[slot]);
  while (tags_[slot] != 0 && (tags_[slot] != tag || Term(slots_[slot]).view().key() != key)) slot = (slot + 1) & mask;
  return slot;
}

Term Dictionary::find(TermView term) const {
  if (!term) return {};
  const std::size_t slot = slotOf(term.key(), hashOf(term.key()));
  return tags_[slot] == 0 ? Term() : Term(slots_[slot]);
}

Term Dictionary::intern(TermView term) {
  return term ? intern(term, hashOf(term.key())) : Term();
}

void Dictionary::intern(std::span<const TermView> terms, Term* out) {
  constexpr std::size_t batchSize = 32;
  std::array<std::uint64_t, batchSize> hashes;
  for (; !terms.empty(); terms = terms.subspan(std::min(terms.size(), batchSize))) {
    const std::size_t count = std::min(terms.size(), batchSize);
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t n = 0; n < count; ++n) {
      hashes[n] = hashOf(terms[n].key());
      __builtin_prefetch(&tags_[hashes[n] & mask]);
      __builtin_prefetch(&slots_[hashes[n] & mask]);
    }
    for (std::size_t n = 0; n < count; ++n) {
      std::size_t slot = hashes[n] & mask;
      while (tags_[slot] != 0 && tags_[slot] != tagOf(hashes[n])) slot = (slot + 1) & mask;
      if (tags_[slot] == 0) continue;
      const auto* record = reinterpret_cast<const char*>(slots_[slot]);
      __builtin_prefetch(record);
      __builtin_prefetch(record + sizeof(TermRecord) + terms[n].key().size() - 1);
    }
    for (std::size_t n = 0; n < count; ++n) *out++ = intern(terms[n], hashes[n]);
  }
}

Term Dictionary::intern(TermView term, std::uint64_t hash) {
  const std::string_view key = term.key();
  const std::size_t slot = slotOf(key, hash);
  if (tags_[slot] != 0) return Term(slots_[slot]);

  TermRecord* record =
      arena_.allocate({static_cast<std::uint32_t>(hash), static_cast<std::uint32_t>(key.size()),
                       static_cast<std::uint32_t>(term.text().size()), datatypeOf(term), false, tagOf(hash)});
  std::memcpy(record + 1, key.data(), key.size());
  tags_[slot] = record->tag;
  slots_[slot] = record;
  bytes_ += sizeof(TermRecord) + key.size();
  if (++size_ * 4 > slots_.size() * 3) grow();
  return Term(record);
}

void Dictionary::place(TermRecord* record) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = record->hash & mask;
  while (tags_[slot] != 0) slot = (slot + 1) & mask;
  tags_[slot] = record->tag;
  slots_[slot] = record;
}

void Dictionary::grow() {
  std::vector<std::uint8_t> tags(slots_.size() * 2);
  std::vector<TermRecord*> slots(slots_.size() * 2);
  tags_.swap(tags);
  slots_.swap(slots);
  for (std::size_t from = 0; from < slots.size(); ++from) {
    if (from + prefetchDistance < slots.size()) __builtin_prefetch(slots[from + prefetchDistance]);
    if (tags[from] != 0) place(slots[from]);
  }
}

void Dictionary::sweep() {
  const std::size_t capacity = std::min(slots_.size(), std::bit_ceil(std::max(minimumSlots, size_ * 2)));
  tags_.assign(capacity, 0);
  slots_.resize(capacity);
  size_ = bytes_ = 0;
  arena_.sweep([this](TermRecord& record) {
    place(&record);
    ++size_;
    bytes_ += sizeof(TermRecord) + record.keySize;
  });
  sweepAt_ = bytes_ + std::max(bytes_, minimumGarbageBytes);
  tags_.shrink_to_fit();
  slots_.shrink_to_fit();
}

}  // namespace weir
