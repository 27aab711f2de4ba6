#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/source.hpp"
#include "grammar/tokens.hpp"

namespace weir::syntax {

/// Takes tokens from a text, one at a time and never going back. It remembers what was asked for in vain at the
/// current token, which makes the syntax error, and counts open brackets, which bounds the parser's recursion.
class Scanner {
public:
  Scanner(std::string_view text, std::size_t maxDepth, Lexicon lexicon = Lexicon::Sparql);
  Scanner(const Scanner&) = delete;
  Scanner& operator=(const Scanner&) = delete;

  /// Each takes the next token if it fits. The views that they are given must outlive the scanner.
  bool keyword(std::string_view word);
  bool symbol(std::string_view sign);
  std::string_view token(Matcher matcher, std::string_view description);
  bool end();

  /// The text from the next token on.
  [[nodiscard]] std::string_view rest() const { return rest_; }

  /// The next token if it is a word, and not the start of a prefixed name.
  [[nodiscard]] std::string_view word() const { return word_; }

  void advance(std::size_t size);

  [[nodiscard]] Position position() const { return positionOf(rest_); }
  [[nodiscard]] Position positionOf(std::string_view part) const;

  /// For nesting that has no brackets.
  void descend();
  void ascend() { --depth_; }

  /// Notes a keyword that would have fitted here, for suggestions only.
  void couldBe(std::string_view word) { expected_.push_back({word, Expectation::Keyword, false}); }

  /// Gives an error at this token some advice, if the token is a word before `(` and no near miss of a keyword.
  void adviseOnCall(std::string_view advice) { adviceOnCall_ = advice; }

  /// Has an error say `description` (or nothing, if it is empty) for all that was asked for since `mark()`.
  [[nodiscard]] std::size_t mark() const { return expected_.size(); }
  void summarise(std::size_t mark, std::string_view description);

  /// Throws the InputError that says what was expected and what was found.
  [[noreturn]] void failHere() const;

private:
  struct Expectation {
    enum Kind { Keyword, Symbol, Description };

    std::string_view text;
    Kind kind;
    bool shown = true;
  };

  std::string_view nextWord();
  [[nodiscard]] std::string expectedText() const;
  [[nodiscard]] std::string advice() const;

  Source source_;
  Matcher matchSpace_;
  std::string_view rest_;
  std::string_view word_;
  std::string_view symbol_;
  std::string_view adviceOnCall_;
  const char* noPrefixBefore_;
  std::vector<Expectation> expected_;
  std::size_t depth_ = 0;
  std::size_t maxDepth_;
};

/// "a", "a or b", "a, b or c".
std::string listOfChoices(const std::vector<std::string>& choices);

}  // namespace weir::syntax
