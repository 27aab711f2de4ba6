#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

#include "engine/json/value.hpp"

namespace weir::jsonld {

// In the order of their names.
enum class Keyword : std::uint8_t {
  Base,
  Container,
  Context,
  Direction,
  Graph,
  Id,
  Import,
  Included,
  Index,
  Json,
  Language,
  List,
  Nest,
  None,
  Prefix,
  Propagate,
  Protected,
  Reverse,
  Set,
  Type,
  Value,
  Version,
  Vocab,
  NotAKeyword
};

Keyword keywordNamed(std::string_view name);

/// `@` and letters. JSON-LD reserves such names, and ignores those that are not keywords.
bool hasKeywordForm(std::string_view name);

class Keywords {
public:
  constexpr Keywords() = default;
  constexpr Keywords(std::initializer_list<Keyword> keywords) {
    for (const Keyword keyword : keywords) add(keyword);
  }

  constexpr void add(Keyword keyword) { bits_ |= bit(keyword); }
  [[nodiscard]] constexpr bool has(Keyword keyword) const { return (bits_ & bit(keyword)) != 0; }
  [[nodiscard]] constexpr bool hasAny(Keywords others) const { return (bits_ & others.bits_) != 0; }
  [[nodiscard]] constexpr bool within(Keywords allowed) const { return (bits_ & ~allowed.bits_) == 0; }
  bool operator==(const Keywords&) const = default;

private:
  static constexpr std::uint32_t bit(Keyword keyword) { return std::uint32_t{1} << static_cast<unsigned>(keyword); }

  std::uint32_t bits_ = 0;
};

/// Throws json::Fault with an error code of the JSON-LD API (§9.6.2), and the cause in plain words.
[[noreturn]] void fail(const json::Value& place, std::string_view code, const std::string& cause);

/// Fails unless the value `fits`, saying what was `expected` instead.
void require(bool fits, const json::Value& value, std::string_view code, std::string_view expected);

/// Fails unless the value is "ltr", "rtl" or null.
void requireDirection(const json::Value& value);

}  // namespace weir::jsonld
