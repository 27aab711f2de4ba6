#pragma once

#include <cstddef>

#include "engine/term/term_view.hpp"

namespace weir {

/// One of the parts into which a query is split. The only one of one is the whole query.
struct Part {
  std::size_t index = 0;
  std::size_t count = 1;

  [[nodiscard]] bool isWhole() const { return count == 1; }

  /// Whether this value of the key is its own. The answer is the same in every process and release, since saved
  /// state depends on it. "No term" belongs to the first part.
  [[nodiscard]] bool owns(TermView key) const;
};

}  // namespace weir
