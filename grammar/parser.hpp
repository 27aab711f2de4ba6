#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "grammar/parse.hpp"
#include "grammar/scanner.hpp"

namespace weir::syntax {

/// The scanner, and what the productions share while they read one text.
class Parser : public Scanner {
public:
  Parser(std::string_view text, const ParseOptions& options)
      : Scanner(text, options.maxDepth,
                options.language == ast::Language::XaLib ? Lexicon::JavaScript : Lexicon::Sparql),
        base(options.base),
        mostExpandedMiB_(256 + 8 * (text.size() >> 20U)) {}

  ast::Term newBlank(Position position) {
    return {.kind = ast::Term::Kind::Blank, .value = '-' + std::to_string(++blanks_), .position = position};
  }

  /// Prefixes, `;` and `,` let a short text stand for a huge tree, so what they write out is counted.
  void countExpansion(std::size_t bytes) {
    expanded_ += bytes;
    if (expanded_ <= mostExpandedMiB_ << 20U) return;
    throw InputError("the text is too large: the limit is " + std::to_string(mostExpandedMiB_) +
                         " MiB with its abbreviations written out",
                     position());
  }

  std::string base;
  std::map<std::string, std::string, std::less<>> prefixes;  ///< Each name ends with its colon.
  std::vector<ast::Warning> warnings;
  std::vector<ast::Term> windowsRead;            ///< The IRIs after WINDOW in patterns.
  std::map<std::string, Position> closedLabels;  ///< The blank labels of finished basic graph patterns.
  std::size_t arithmeticDepth = 0;               ///< Of the deepest operand so far in the current sum or product.

  /// Reads the operands that Tequila adds to expressions. If it is set, they have the operator `like` too.
  std::function<bool(Parser&, ast::Expression&)> tequilaOperand;

private:
  std::size_t mostExpandedMiB_;  ///< Grows with the text, for updates that carry much data.
  std::size_t blanks_ = 0;
  std::size_t expanded_ = 0;
};

}  // namespace weir::syntax
