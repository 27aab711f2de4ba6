#include "grammar/tokens.hpp"

#include "grammar/token_parts.hpp"

namespace weir::syntax {
namespace {

// PN_CHARS_BASE
constexpr bool startsPrefix(char32_t c) {
  return isLetter(c) || (within(c, 0xC0, 0x2FF) && c != 0xD7 && c != 0xF7) ||
         (within(c, 0x370, 0x1FFF) && c != 0x37E) || within(c, 0x200C, 0x200D) || within(c, 0x2070, 0x218F) ||
         within(c, 0x2C00, 0x2FEF) || within(c, 0x3001, 0xD7FF) || within(c, 0xF900, 0xFDCF) ||
         within(c, 0xFDF0, 0xFFFD) || within(c, 0x10000, 0xEFFFF);
}

constexpr bool startsName(char32_t c) {
  return startsPrefix(c) || c == '_' || isDigit(c);
}

constexpr bool continuesVariable(char32_t c) {
  return startsName(c) || c == 0xB7 || within(c, 0x300, 0x36F) || within(c, 0x203F, 0x2040);
}

// PN_CHARS
constexpr bool continuesName(char32_t c) {
  return continuesVariable(c) || c == '-';
}

constexpr bool fitsIri(char32_t c) {
  return c > ' ' && std::u32string_view(U"<>\"{}|^`\\").find(c) == std::u32string_view::npos;
}

constexpr auto letter = characterIf(isLetter);
constexpr auto alphanumeric = characterIf([](char32_t c) { return isLetter(c) || isDigit(c); });
constexpr auto dot = oneOf(".");
constexpr auto nameTail = *(*dot >> characterIf(continuesName));

}  // namespace

std::size_t matchSpace(std::string_view text) {
  return match(text, *(oneOf(" \t\r\n") | (oneOf("#") >> *noneOf("\r\n"))));
}

std::size_t matchWord(std::string_view text) {
  return match(text, letter >> *(alphanumeric | oneOf("_")));
}

std::size_t matchIriReference(std::string_view text) {
  return match(text, oneOf("<") >> *characterIf(fitsIri) >> oneOf(">"));
}

std::size_t matchPrefix(std::string_view text) {
  return match(text, characterIf(startsPrefix) >> nameTail);
}

std::size_t matchNamespace(std::string_view text) {
  return match(text, -Primitive(matchPrefix) >> oneOf(":"));
}

std::size_t matchPrefixedName(std::string_view text) {
  constexpr auto hex = oneOf("0123456789abcdefABCDEF");
  constexpr auto special = oneOf(":") | (oneOf("%") >> hex >> hex) | (oneOf("\\") >> oneOf("_~.-!$&'()*+,;=/?#@%"));
  constexpr auto local = (characterIf(startsName) | special) >> *(*dot >> (characterIf(continuesName) | special));
  return match(text, Primitive(matchNamespace) >> -local);
}

std::size_t matchBlankLabel(std::string_view text) {
  return match(text, exactly("_:") >> Primitive(matchBareName));
}

std::size_t matchVariable(std::string_view text) {
  return match(text, oneOf("?$") >> characterIf(startsName) >> *characterIf(continuesVariable));
}

std::size_t matchLanguageTag(std::string_view text) {
  return match(text, oneOf("@") >> +letter >> *(oneOf("-") >> +alphanumeric));
}

std::size_t matchString(std::string_view text) {
  if (!text.starts_with('"') && !text.starts_with('\'')) return 0;
  const std::string_view triple = text.front() == '"' ? R"(""")" : "'''";
  const bool isLong = text.starts_with(triple);
  const auto quote = exactly(isLong ? triple : triple.substr(0, 1));
  const auto escape = oneOf("\\") >> noneOf("");
  return match(text, quote >> *(!quote >> (escape | noneOf(isLong ? "" : "\r\n"))) >> quote);
}

std::size_t matchDigits(std::string_view text) {
  return match(text, +digit);
}

std::size_t matchNumber(std::string_view text) {
  constexpr auto sign = -oneOf("+-");
  constexpr auto exponent = oneOf("eE") >> sign >> +digit;
  return match(text, sign >> ((+digit >> dot >> exponent) | (Primitive(matchAmount) >> -exponent)));
}

std::size_t matchBareName(std::string_view text) {
  return match(text, characterIf(startsName) >> nameTail);
}

std::size_t matchAmount(std::string_view text) {
  return match(text, (*digit >> dot >> +digit) | +digit);
}

std::size_t matchUnit(std::string_view text) {
  return match(text, +characterIf([](char32_t c) { return isLetter(c) || c == U'\u00B5' || c == U'\u03BC'; }));
}

std::size_t matchIsoDuration(std::string_view text) {
  return match(text, oneOf("Pp") >> (digit | oneOf("Tt")) >> *(alphanumeric | dot));
}

std::string_view datatypeOfNumber(std::string_view number) {
  if (number.find_first_of("eE") != std::string_view::npos) return "http://www.w3.org/2001/XMLSchema#double";
  if (number.find('.') != std::string_view::npos) return "http://www.w3.org/2001/XMLSchema#decimal";
  return "http://www.w3.org/2001/XMLSchema#integer";
}

}  // namespace weir::syntax
