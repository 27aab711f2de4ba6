#include "engine/rdf/block_builder.hpp"

#include <algorithm>

namespace weir {

TermView BlockBuilder::keep(std::string_view key) {
  constexpr std::size_t largestChunk = 32 * 1024;
  if (key.empty()) return {};
  if (key.size() > free_.size()) {
    // Chunks start small because a stream may retain a great many messages of a few triples.
    chunkSize_ = std::min(chunkSize_ * 2, largestChunk);
    const std::size_t size = std::max(chunkSize_, key.size());
    auto chunk = std::make_shared_for_overwrite<char[]>(size);
    free_ = {chunk.get(), size};
    chunk_ = std::move(chunk);
    block_.storageBytes += size;
    blockHasChunk_ = false;
  }
  if (!std::exchange(blockHasChunk_, true)) block_.storage.push_back(chunk_);
  const TermView copy({free_.data(), key.copy(free_.data(), key.size())});
  free_ = free_.subspan(key.size());
  return copy;
}

void BlockBuilder::share(const std::shared_ptr<const void>& memory, std::size_t bytes) {
  if (std::exchange(lastShared_, memory.get()) != memory.get()) block_.storage.push_back(memory);
  block_.storageBytes += bytes;
}

Statements BlockBuilder::take() {
  ++number_;
  lastShared_ = nullptr;
  blockHasChunk_ = false;
  return std::exchange(block_, {});
}

}  // namespace weir
