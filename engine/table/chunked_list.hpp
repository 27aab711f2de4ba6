#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

namespace weir {

/// A list that grows without moving its items, so that it never needs twice its memory. Indexing a std::deque takes
/// several times as long.
template <class Item>
class ChunkedList {
public:
  [[nodiscard]] std::size_t size() const { return size_; }
  Item& operator[](std::size_t index) { return (*chunks_[index / chunkSize])[index % chunkSize]; }
  const Item& operator[](std::size_t index) const { return (*chunks_[index / chunkSize])[index % chunkSize]; }

  void push(const Item& item) {
    if (size_ == chunks_.size() * chunkSize) chunks_.push_back(std::make_unique<std::array<Item, chunkSize>>());
    (*this)[size_++] = item;
  }

  void truncate(std::size_t size) {
    size_ = size;
    chunks_.resize((size + chunkSize - 1) / chunkSize);
  }

private:
  static constexpr std::size_t chunkSize = 1024;

  std::vector<std::unique_ptr<std::array<Item, chunkSize>>> chunks_;
  std::size_t size_ = 0;
};

}  // namespace weir
