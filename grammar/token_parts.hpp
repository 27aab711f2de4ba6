#pragma once

// The parts from which tokens are written in Spirit X3.

#include <boost/spirit/home/x3.hpp>

#include "grammar/characters.hpp"

namespace weir::syntax {

namespace x3 = boost::spirit::x3;

/// A parser of what `measure` finds. X3's own character parsers see bytes, and classify them by the locale.
template <class Measure>
struct Primitive : x3::parser<Primitive<Measure>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  constexpr explicit Primitive(Measure function) : measure(function) {}

  template <class... Unused>
  bool parse(const char*& first, const char* last, const Unused&...) const {
    const std::size_t size = measure(std::string_view(first, last));
    first += size;
    return size != 0;
  }

  Measure measure;
};

constexpr auto characterIf(bool (*accepts)(char32_t)) {
  return Primitive([accepts](std::string_view text) {
    const Character next = firstCharacter(text);
    return accepts(next.code) ? next.size : 0;
  });
}

constexpr auto byteIn(std::string_view set, bool wanted) {
  return Primitive([set, wanted](std::string_view text) -> std::size_t {
    return !text.empty() && (set.find(text.front()) != std::string_view::npos) == wanted ? 1 : 0;
  });
}

constexpr auto oneOf(std::string_view set) {
  return byteIn(set, true);
}

constexpr auto noneOf(std::string_view set) {
  return byteIn(set, false);
}

constexpr auto exactly(std::string_view wanted) {
  return Primitive([wanted](std::string_view text) { return text.starts_with(wanted) ? wanted.size() : 0; });
}

template <class Grammar>
std::size_t match(std::string_view text, const Grammar& grammar) {
  const char* first = text.data();
  const bool found = grammar.parse(first, first + text.size(), x3::unused, x3::unused, x3::unused);
  return found ? static_cast<std::size_t>(first - text.data()) : 0;
}

constexpr bool within(char32_t c, char32_t low, char32_t high) {
  return c >= low && c <= high;
}

constexpr bool isDigit(char32_t c) {
  return within(c, '0', '9');
}

constexpr bool isLetter(char32_t c) {
  return within(c, 'a', 'z') || within(c, 'A', 'Z');
}

inline constexpr auto digit = characterIf(isDigit);

}  // namespace weir::syntax
