#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace weir::syntax {

inline constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

struct Character {
  char32_t code = 0;
  std::size_t size = 0;  ///< In bytes. Zero at the end of the text, and where it is not UTF-8.
};

Character firstCharacter(std::string_view text);

void appendUtf8(std::string& text, char32_t code);

/// The text, or its start and an ellipsis if it is long or has several lines. For quoting in messages.
std::string abridged(std::string_view text);

constexpr bool isContinuationByte(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

/// Whether a line ends with the byte at `offset`. CRLF is one ending.
constexpr bool endsLine(std::string_view text, std::size_t offset) {
  return text[offset] == '\n' || (text[offset] == '\r' && !text.substr(offset + 1).starts_with('\n'));
}

constexpr char toUpper(char c) {
  return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

constexpr bool equalIgnoringCase(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (toUpper(a[i]) != toUpper(b[i])) return false;
  }
  return true;
}

}  // namespace weir::syntax
