#include "engine/value/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <span>

namespace weir::unicode {
namespace {

using CodePoint = utf8proc_int32_t;

constexpr CodePoint capitalDottedI = 0x130;
constexpr CodePoint capitalSharpS = 0x1E9E;
constexpr CodePoint capitalSigma = 0x3A3;
constexpr CodePoint finalSigma = 0x3C2;

bool startsCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

CodePoint take(std::string_view& text) {
  return static_cast<CodePoint>(takeCharacter(text));
}

void append(std::string& text, CodePoint character) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = static_cast<std::size_t>(utf8proc_encode_char(character, bytes.data()));
  text.append(reinterpret_cast<const char*>(bytes.data()), size);
}

bool isCased(CodePoint c) {
  const utf8proc_category_t category = utf8proc_category(c);
  return (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LT) || utf8proc_tolower(c) != c ||
         utf8proc_toupper(c) != c;
}

bool isCaseIgnorable(CodePoint c) {
  constexpr std::u32string_view withinWords =
      U"'.:\u00B7\u0387\u055F\u05F4\u2018\u2019\u2024\u2027\uFE13\uFE52\uFE55\uFF07\uFF0E\uFF1A";
  const std::string_view category = utf8proc_category_string(c);
  return category == "Mn" || category == "Me" || category == "Cf" || category == "Lm" || category == "Sk" ||
         withinWords.find(static_cast<char32_t>(c)) != std::u32string_view::npos;
}

bool continuesWord(std::string_view rest) {
  while (!rest.empty()) {
    const CodePoint c = take(rest);
    if (!isCaseIgnorable(c)) return isCased(c);
  }
  return false;
}

/// utf8proc lacks SpecialCasing.txt, but the letters that grow in upper case are those that grow when folded,
/// apart from two capitals.
void appendUpper(std::string& text, CodePoint c) {
  std::array<CodePoint, 4> folded{};
  int boundary = 0;
  const auto size = utf8proc_decompose_char(c, folded.data(), folded.size(), UTF8PROC_CASEFOLD, &boundary);
  if (size < 2 || c == capitalDottedI || c == capitalSharpS) return append(text, utf8proc_toupper(c));
  for (const CodePoint part : std::span(folded).first(static_cast<std::size_t>(size))) {
    append(text, utf8proc_toupper(part));
  }
}

}  // namespace

char32_t takeCharacter(std::string_view& text) {
  CodePoint character = 0;
  const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                     static_cast<utf8proc_ssize_t>(text.size()), &character);
  text.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 1);
  return size > 0 ? static_cast<char32_t>(character) : U'\uFFFD';
}

std::size_t length(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, startsCharacter));
}

std::size_t offsetOf(std::string_view text, std::size_t index) {
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (startsCharacter(text[offset]) && index-- == 0) return offset;
  }
  return text.size();
}

std::string toUpper(std::string_view text) {
  std::string upper;
  while (!text.empty()) appendUpper(upper, take(text));
  return upper;
}

std::string toLower(std::string_view text) {
  std::string lower;
  bool inWord = false;
  while (!text.empty()) {
    const CodePoint c = take(text);
    append(lower, c == capitalSigma && inWord && !continuesWord(text) ? finalSigma : utf8proc_tolower(c));
    if (c == capitalDottedI) lower += "\u0307";
    if (!isCaseIgnorable(c)) inWord = isCased(c);
  }
  return lower;
}

std::string_view categoryOf(char32_t character) {
  return utf8proc_category_string(static_cast<CodePoint>(character));
}

}  // namespace weir::unicode
