#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "engine/rdf/expansion.hpp"
#include "engine/rdf/read.hpp"
#include "engine/rdf/text_input.hpp"
#include "engine/rdf/token.hpp"

namespace weir {

constexpr bool isLineSyntax(RdfSyntax syntax) {
  return syntax == RdfSyntax::NTriples || syntax == RdfSyntax::NQuads;
}

/// Reads the terminals of the Turtle family (Turtle §6.5), and makes each term's key.
///
/// Serd 0.30 cannot be trusted with them. It reads `42.` as a string, misses an escape after a lone quote in a long
/// string, merges `_:b1` with `_:B1`, lets invalid UTF-8 and surrogates through, stops at a NUL, refuses `<graph>`,
/// `_:base`, `true:x` and `_:g.`, and keeps dot segments when it resolves an IRI.
class Scanner {
public:
  Scanner(TextInput& input, RdfSyntax syntax, std::string base);

  /// Leaves the input's mark at the token. Throws InputError.
  void next(Token& token);

  /// Reads and applies the rest of the declaration that a Directive token starts.
  void readDirective(std::string_view keyword);

  /// Throws the InputError for the token that was read last.
  [[noreturn]] void refuse(const Token& token, std::string_view expected, std::string_view hint = {}) const;

private:
  enum class NamePart : std::uint8_t { Prefix, Local, Label };

  TokenKind readToken(std::string& key);
  TokenKind readTurtleToken(std::string& key);
  TokenKind readPunctuation(TokenKind kind, std::string& key);
  TokenKind readOpenBracket(std::string& key);
  TokenKind readWord(std::string& key);
  TokenKind readAtKeyword(std::string& key);
  int peekPastSpace();
  void skipSpace();
  void skipComment();
  [[noreturn]] void refuseCharacter();
  [[noreturn]] void refuseN3(std::string_view what) const;
  [[noreturn]] void refuseInIri(int code) const;

  void appendIri(std::string& key);
  void appendPrefixedName(const std::string& prefix, std::string& key);
  void countExpansion(std::size_t bytes);
  void appendBlank(std::string& key);
  void appendName(NamePart part, std::string& out);
  void appendLocalEscape(std::string& out);

  void appendLiteral(std::string& key);
  void appendString(std::string& key);
  void appendLineBreak(LineEnding textsOwn, std::string& key);
  void appendEscape(std::string& key);
  void appendLanguage(std::string& key);
  void appendDatatype(std::string& key);
  void appendNumber(std::string& key);
  Utf8Character peekUnicodeEscape();
  bool isExponentAt(std::size_t ahead);
  void copyCharacter(std::string& out);

  /// Copies the ASCII characters that pass the test, up to the end of what is available.
  template <typename Test>
  void copyWhile(std::string& out, Test test) {
    const std::string_view text = input_.available();
    std::size_t size = 0;
    while (size < text.size() && test(static_cast<unsigned char>(text[size]))) ++size;
    out.append(text.substr(0, size));
    input_.advance(size);
  }

  TextInput& input_;
  RdfSyntax syntax_;
  std::string base_;
  std::unordered_map<std::string, std::string> prefixes_;
  std::string word_;
  std::size_t skipped_ = 0;
  std::uint64_t tokenEnd_ = 0;
  std::uint64_t tokenEndLine_ = 1;
  bool peekedPastToken_ = false;
  ExpansionBudget expansion_;
  std::uint64_t madeUpBlanks_ = 0;
};

}  // namespace weir
