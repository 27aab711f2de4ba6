#include "grammar/characters.hpp"

#include <utf8proc.h>

#include <array>

namespace weir::syntax {

Character firstCharacter(std::string_view text) {
  if (text.empty()) return {};
  if (static_cast<unsigned char>(text.front()) < 0x80) return {static_cast<char32_t>(text.front()), 1};
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                                 static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (size <= 0) return {};
  return {static_cast<char32_t>(code), static_cast<std::size_t>(size)};
}

void appendUtf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const utf8proc_ssize_t size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

std::string abridged(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::size_t end = 0;
  while (end < longest) {
    const Character next = firstCharacter(text.substr(end));
    if (next.code < ' ' || (next.code >= 0x7F && next.code < 0xA0)) break;
    end += next.size;
  }
  return std::string(text.substr(0, end)) + (end < text.size() ? "…" : "");
}

}  // namespace weir::syntax
