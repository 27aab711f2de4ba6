#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace weir::expr {

/// A set of characters in a regular expression.
class CharacterClass {
public:
  using Range = std::pair<char32_t, char32_t>;

  void addRange(char32_t first, char32_t last) { ranges_.emplace_back(first, last); }

  /// Adds a general category such as "L" or "Nd", or all characters outside it. False if there is no such category.
  bool addCategory(std::string_view name, bool inverted);

  /// The same for a Unicode block, named without its spaces.
  bool addBlock(std::string_view name, bool inverted);

  /// Adds what `\d`, `\s`, `\w`, `\i`, `\c` or one of their capitals matches. False for any other letter.
  bool addShorthand(char32_t letter);

  /// Call after adding.
  void negate() { negated_ = true; }

  /// Call last.
  void subtract(const CharacterClass& other);

  /// In RE2's syntax.
  [[nodiscard]] std::string text() const;

private:
  struct Category {
    std::string name;
    bool inverted;
  };

  void addRanges(const std::vector<Range>& ranges, bool inverted);
  [[nodiscard]] std::vector<Range> members() const;

  std::vector<Range> ranges_;
  std::vector<Category> categories_;
  bool negated_ = false;
};

/// The character as an RE2 pattern, inside or outside brackets.
std::string escapedCharacter(char32_t character);

}  // namespace weir::expr
