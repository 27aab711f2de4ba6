#pragma once

#include <cstdint>
#include <string>

#include "engine/term/term_view.hpp"

namespace weir {

/// Renames the blank nodes of one document apart from those of all others.
class BlankScope {
public:
  /// Scope 0 renames nothing.
  explicit BlankScope(std::uint64_t number) : number_(number) {}

  /// The result is valid until the next call.
  TermView operator()(TermView term) {
    if (!term.isBlank() || number_ == 0) return term;
    key_.assign("_:m").append(std::to_string(number_)).append(1, '_').append(term.text());
    return TermView(key_);
  }

private:
  std::uint64_t number_;
  std::string key_;
};

}  // namespace weir
