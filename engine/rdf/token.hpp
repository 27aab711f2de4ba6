#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace weir {

enum class TokenKind : std::uint8_t {
  Iri,
  Blank,
  Literal,
  TypeKeyword,  ///< `a`
  GraphKeyword,
  Directive,  ///< The keyword that starts a prefix or base declaration.
  Dot,
  Comma,
  Semicolon,
  OpenBracket,
  CloseBracket,
  OpenParenthesis,
  CloseParenthesis,
  OpenBrace,
  CloseBrace,
  End,  ///< Of the text, or in N-Triples and N-Quads of the line.
};

struct Token {
  TokenKind kind = TokenKind::End;
  std::string key;  ///< A term's key; otherwise the token as written.
  std::uint64_t line = 0;
};

/// Starts the keys of the blank nodes that have no label in the text, and goes on with a letter. A written label that
/// starts the same way gets an underscore there, so the two never meet.
inline constexpr std::string_view madeUpBlankPrefix = "_:anon_";

}  // namespace weir
