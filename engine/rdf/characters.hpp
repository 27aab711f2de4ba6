#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace weir {

constexpr bool isDigit(int c) {
  return c >= '0' && c <= '9';
}
constexpr bool isLetter(int c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool isLineBreak(int c) {
  return c == '\n' || c == '\r';
}
constexpr bool isSpace(int c) {
  return c == ' ' || c == '\t' || isLineBreak(c);
}
constexpr bool isContinuationByte(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

/// The ASCII part of PN_CHARS.
constexpr bool isAsciiNameCharacter(int c) {
  return isLetter(c) || isDigit(c) || c == '_' || c == '-';
}

/// Whether the character is ASCII and IRIREF allows it.
constexpr bool isAsciiIriCharacter(int c) {
  return c > ' ' && c < 0x80 && c != '<' && c != '>' && c != '"' && c != '{' && c != '}' && c != '|' && c != '^' &&
         c != '`' && c != '\\';
}

constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

struct Utf8Character {
  int code = -1;
  std::size_t size = 0;  ///< 0 if the bytes are not UTF-8, which excludes surrogates and overlong forms.
};

Utf8Character firstCharacter(std::string_view text);

void appendCharacter(std::string& out, int code);

/// PN_CHARS_BASE
bool isNameStart(int code);

/// PN_CHARS
bool isNameCharacter(int code);

std::string asciiLowerCase(std::string_view text);

/// Users' text made fit for a message: short, on one line, and valid UTF-8 without control characters.
std::string printable(std::string_view text, std::size_t maxCharacters = 120);

}  // namespace weir
