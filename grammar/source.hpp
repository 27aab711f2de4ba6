#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/input_error.hpp"

namespace weir::syntax {

/// Whose comments and escapes a text has.
enum class Lexicon { Sparql, JavaScript };

/// A text made ready for parsing, which knows where each of its bytes stood in the original.
class Source {
public:
  /// Skips a byte order mark, and in SPARQL decodes \u and \U escapes (§19.2). Throws InputError unless it is UTF-8.
  explicit Source(std::string_view original, Lexicon lexicon = Lexicon::Sparql);

  [[nodiscard]] std::string_view text() const { return text_; }

  /// Takes logarithmic time.
  [[nodiscard]] Position positionAt(std::size_t offset) const;

private:
  /// Between two landmarks lies a short run of one line, in which each character is one column.
  struct Landmark {
    std::size_t offset;
    Position position;
  };

  std::string text_;
  std::vector<Landmark> landmarks_;
};

}  // namespace weir::syntax
