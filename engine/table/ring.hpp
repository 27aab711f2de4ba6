#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

namespace weir {

/// A queue in a ring buffer that grows and shrinks. An item keeps the position at which it was pushed, counted from 0.
template <class Item>
class Ring {
public:
  Ring() : Ring(0) {}
  explicit Ring(std::uint64_t start) : first_(start), last_(start) {}

  [[nodiscard]] std::uint64_t first() const { return first_; }
  [[nodiscard]] std::uint64_t last() const { return last_; }  ///< One past the newest.
  [[nodiscard]] std::size_t size() const { return last_ - first_; }
  [[nodiscard]] bool empty() const { return first_ == last_; }
  [[nodiscard]] std::size_t memoryBytes() const { return items_.size() * sizeof(Item); }

  const Item& operator[](std::uint64_t position) const { return items_[position & mask_]; }
  Item& operator[](std::uint64_t position) { return items_[position & mask_]; }
  [[nodiscard]] const Item& front() const { return (*this)[first_]; }

  void push(Item item) {
    if (size() == items_.size()) resize(std::max(smallest, items_.size() * 2));
    items_[last_++ & mask_] = std::move(item);
  }

  void pop() {
    if constexpr (!std::is_trivially_destructible_v<Item>) items_[first_ & mask_] = Item();
    ++first_;
  }

  /// Gives back the memory that a burst left behind.
  void shrink() {
    if (items_.size() > worthShrinking && size() < items_.size() / 16) resize(items_.size() / 2);
  }

private:
  static constexpr std::size_t smallest = 16;
  static constexpr std::size_t worthShrinking = 16384;

  [[gnu::noinline]] void resize(std::size_t capacity) {
    std::vector<Item> items(capacity);
    for (std::uint64_t at = first_; at != last_; ++at) items[at & (capacity - 1)] = std::move(items_[at & mask_]);
    items_ = std::move(items);
    mask_ = capacity - 1;
  }

  std::vector<Item> items_;
  std::size_t mask_ = 0;
  std::uint64_t first_;
  std::uint64_t last_;
};

}  // namespace weir
