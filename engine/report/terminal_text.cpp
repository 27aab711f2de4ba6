#include "engine/report/terminal_text.hpp"

#include <utf8proc.h>

#include "engine/report/term_text.hpp"

namespace weir {
namespace {

constexpr utf8proc_int32_t replacementCharacter = 0xFFFD;

/// Takes the first character off the text.
utf8proc_int32_t takeCodePoint(std::string_view& text) {
  utf8proc_int32_t codePoint = 0;
  const utf8proc_ssize_t length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                                   static_cast<utf8proc_ssize_t>(text.size()), &codePoint);
  text.remove_prefix(length > 0 ? static_cast<std::size_t>(length) : 1);
  return length > 0 ? codePoint : replacementCharacter;
}

bool isUnprintable(utf8proc_int32_t codePoint) {
  const auto within = [codePoint](int first, int last) { return codePoint >= first && codePoint <= last; };
  return within(0, 0x1F) || within(0x7F, 0x9F) || codePoint == 0x061C || within(0x200E, 0x200F) ||
         within(0x2028, 0x202E) || within(0x2066, 0x2069) || codePoint == replacementCharacter;
}

}  // namespace

std::string printable(std::string_view text, bool keepLayout) {
  std::string shown;
  while (!text.empty()) {
    const std::string_view before = text;
    const utf8proc_int32_t codePoint = takeCodePoint(text);
    if (isUnprintable(codePoint) && !(keepLayout && (codePoint == '\n' || codePoint == '\t'))) {
      report::appendCodePointEscape(shown, static_cast<char32_t>(codePoint));
    } else {
      shown += before.substr(0, before.size() - text.size());
    }
  }
  return shown;
}

std::size_t displayWidth(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += static_cast<std::size_t>(utf8proc_charwidth(takeCodePoint(text)));
  return width;
}

}  // namespace weir
