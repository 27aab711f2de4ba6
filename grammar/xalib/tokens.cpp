#include "grammar/xalib/tokens.hpp"

#include "grammar/token_parts.hpp"

namespace weir::syntax::xalib {
namespace {

constexpr bool isSpace(char32_t c) {
  return c == ' ' || within(c, '\t', '\r') || c == 0xA0 || c == 0xFEFF || c == 0x2028 || c == 0x2029;
}

constexpr bool startsName(char32_t c) {
  return isLetter(c) || c == '_' || c == '$' || (c >= 0xC0 && !isSpace(c) && !within(c, 0x2000, 0x206F));
}

constexpr auto namePart = characterIf(startsName) | digit;
constexpr auto inLine = noneOf("\r\n");

}  // namespace

std::size_t matchSpace(std::string_view text) {
  constexpr auto block = exactly("/*") >> *(!exactly("*/") >> noneOf("")) >> exactly("*/");
  return match(text, *(characterIf(isSpace) | (exactly("//") >> *inLine) | block));
}

std::size_t matchName(std::string_view text) {
  return match(text, characterIf(startsName) >> *namePart);
}

std::size_t matchString(std::string_view text) {
  if (!text.starts_with('"') && !text.starts_with('\'')) return 0;
  const auto quote = exactly(text.substr(0, 1));
  const auto escape = oneOf("\\") >> (exactly("\r\n") | noneOf(""));
  return match(text, quote >> *(!quote >> (escape | inLine)) >> quote);
}

std::size_t matchNumber(std::string_view text) {
  return match(text, -oneOf("+-") >> -oneOf(".") >> digit >> *(namePart | oneOf(".")));
}

std::size_t matchRegex(std::string_view text) {
  constexpr auto escape = oneOf("\\") >> inLine;
  constexpr auto set = oneOf("[") >> *(escape | noneOf("]\r\n")) >> oneOf("]");
  return match(text, oneOf("/") >> !oneOf("*") >> +(escape | set | noneOf("/[\r\n")) >> oneOf("/") >> *namePart);
}

}  // namespace weir::syntax::xalib
