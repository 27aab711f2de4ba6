#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/term/term_view.hpp"

namespace weir {

/// Rows of terms that own their text, so that they outlive the dictionary's sweeps and can go to other threads.
class TermTable {
public:
  TermTable() = default;
  explicit TermTable(std::size_t width) : width_(width) {}

  /// Empties the table and keeps its memory.
  void reset(std::size_t width) {
    width_ = width;
    rows_ = 0;
    text_.clear();
    ends_.clear();
  }

  /// Adds the next cell of the current row.
  void add(TermView term) {
    text_.append(term.key());
    ends_.push_back(text_.size());
  }

  /// Call after `width()` cells.
  void endRow() { ++rows_; }

  [[nodiscard]] TermView at(std::size_t row, std::size_t column) const {
    const std::size_t cell = row * width_ + column;
    const std::size_t start = cell == 0 ? 0 : ends_[cell - 1];
    return TermView({text_.data() + start, ends_[cell] - start});
  }

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t size() const { return rows_; }
  [[nodiscard]] bool empty() const { return rows_ == 0; }
  [[nodiscard]] std::size_t memoryBytes() const { return text_.size() + ends_.size() * sizeof(std::size_t); }

private:
  std::size_t width_ = 0;
  std::size_t rows_ = 0;
  std::string text_;
  std::vector<std::size_t> ends_;
};

}  // namespace weir
