#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "engine/term/term.hpp"

namespace weir {

using Column = std::size_t;
using Columns = std::vector<Column>;

/// Stands for a column that is always unbound.
inline constexpr Column noColumn = static_cast<Column>(-1);

inline Term termAt(Row row, Column column) {
  return column == noColumn ? Term() : row[column];
}

/// Copies the chosen columns of a row to `out`.
inline void gather(Row row, const Columns& columns, Term* out) {
  for (const Column column : columns) *out++ = termAt(row, column);
}

inline void copyRow(Row row, Term* out) {
  for (const Term term : row) *out++ = term;
}

/// 0, 1, ..., count - 1.
inline Columns firstColumns(std::size_t count) {
  Columns columns(count);
  for (Column column = 0; column < count; ++column) columns[column] = column;
  return columns;
}

/// A sequence of weighted rows. As a change between operators, it never retracts a row before inserting it.
class Delta {
public:
  struct Change {
    Row row;
    Weight weight;
  };

  struct Iterator {
    const Term* terms;
    const Weight* weight;
    std::size_t width;

    Change operator*() const { return {{terms, width}, *weight}; }
    bool operator!=(const Iterator& other) const { return weight != other.weight; }
    void operator++() {
      terms += width;
      ++weight;
    }
  };

  explicit Delta(std::size_t width) : width_(width) {}

  /// Adds a row for the caller to fill in whole.
  Term* add(Weight weight) {
    if (size_ == capacity_) reserve(std::max<std::size_t>(16, size_ * 2));
    weights_[size_] = weight;
    return terms_.data() + size_++ * width_;
  }

  void add(Row row, Weight weight) { copyRow(row, add(weight)); }

  void clear() {
    if (capacity_ > worthShrinking && size_ < capacity_ / 16) release();
    size_ = 0;
  }

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t memoryBytes() const { return capacity_ * (width_ * sizeof(Term) + sizeof(Weight)); }

  Change operator[](std::size_t index) const { return {{terms_.data() + index * width_, width_}, weights_[index]}; }
  [[nodiscard]] Iterator begin() const { return {terms_.data(), weights_.data(), width_}; }
  [[nodiscard]] Iterator end() const { return {nullptr, weights_.data() + size_, width_}; }

  void mark() const {
    for (std::size_t at = 0; at < size_ * width_; ++at) terms_[at].mark();
  }

private:
  static constexpr std::size_t worthShrinking = 65536;

  [[gnu::noinline]] void release() { *this = Delta(width_); }

  [[gnu::noinline]] void reserve(std::size_t rows) {
    terms_.resize(rows * width_);
    weights_.resize(rows);
    capacity_ = rows;
  }

  std::size_t width_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  std::vector<Term> terms_;
  std::vector<Weight> weights_;
};

}  // namespace weir
