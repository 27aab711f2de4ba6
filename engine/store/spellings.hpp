#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/term/term.hpp"

namespace weir {

/// The one key that stands for all literals that XaLib takes for the same: an xsd:integer, an xsd:dateTime in UTC, or
/// a plain string of any other literal's text. An IRI or a blank node has its own.
std::string usualKeyOf(Term term);

/// Finds literals by their usual keys, so that matching one by its value is a few look-ups. It holds text, not terms,
/// so what it lists may be gone.
class Spellings {
public:
  void note(Term term);

  /// Those that differ from the usual key.
  [[nodiscard]] std::span<const std::string> of(std::string_view usualKey) const;

  [[nodiscard]] std::size_t memoryBytes() const { return bytes_; }

private:
  std::unordered_map<std::string, std::vector<std::string>> keys_;
  std::size_t bytes_ = 0;
};

}  // namespace weir
