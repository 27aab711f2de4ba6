#include "engine/rdf/characters.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <utility>

namespace weir {

Utf8Character firstCharacter(std::string_view text) {
  utf8proc_int32_t code = -1;
  const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                                 static_cast<utf8proc_ssize_t>(text.size()), &code);
  return size > 0 ? Utf8Character{code, static_cast<std::size_t>(size)} : Utf8Character{};
}

void appendCharacter(std::string& out, int code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  out.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
}

bool isNameStart(int code) {
  static constexpr std::array<std::pair<int, int>, 12> ranges{{{0xC0, 0xD6},
                                                               {0xD8, 0xF6},
                                                               {0xF8, 0x2FF},
                                                               {0x370, 0x37D},
                                                               {0x37F, 0x1FFF},
                                                               {0x200C, 0x200D},
                                                               {0x2070, 0x218F},
                                                               {0x2C00, 0x2FEF},
                                                               {0x3001, 0xD7FF},
                                                               {0xF900, 0xFDCF},
                                                               {0xFDF0, 0xFFFD},
                                                               {0x10000, 0xEFFFF}}};
  if (code < 0x80) return isLetter(code);
  return std::ranges::any_of(ranges, [&](const auto& range) { return code >= range.first && code <= range.second; });
}

bool isNameCharacter(int code) {
  if (code < 0x80) return isAsciiNameCharacter(code);
  return isNameStart(code) || code == 0xB7 || (code >= 0x300 && code <= 0x36F) || code == 0x203F || code == 0x2040;
}

std::string asciiLowerCase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string printable(std::string_view text, std::size_t maxCharacters) {
  constexpr int replacement = 0xFFFD;
  std::string out;
  for (std::size_t count = 0; !text.empty(); ++count) {
    if (count == maxCharacters) return out + "...";
    const auto [code, size] = firstCharacter(text);
    const bool unfit = code < ' ' || (code >= 0x7F && code < 0xA0);
    appendCharacter(out, isSpace(code) ? ' ' : unfit ? replacement : code);
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return out;
}

}  // namespace weir
