#include "engine/expression/character_class.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include "engine/value/unicode.hpp"

namespace weir::expr {
namespace {

using Ranges = std::vector<CharacterClass::Range>;

constexpr char32_t lastCharacter = 0x10FFFF;

Ranges complementOf(Ranges ranges) {
  std::ranges::sort(ranges);
  Ranges gaps;
  char32_t next = 0;
  for (const auto& [first, last] : ranges) {
    if (first > next) gaps.emplace_back(next, first - 1);
    next = std::max<char32_t>(next, last + 1);
  }
  if (next <= lastCharacter) gaps.emplace_back(next, lastCharacter);
  return gaps;
}

Ranges joined(Ranges a, const Ranges& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

template <typename Test>
Ranges charactersWhere(Test test) {
  Ranges ranges;
  for (char32_t c = 0; c <= lastCharacter; ++c) {
    if (!test(c)) continue;
    if (ranges.empty() || ranges.back().second + 1 != c) ranges.emplace_back(c, c);
    ranges.back().second = c;
  }
  return ranges;
}

/// NameStartChar of XML 1.0.
Ranges nameStarts() {
  return {{':', ':'},       {'A', 'Z'},       {'_', '_'},       {'a', 'z'},        {0xC0, 0xD6},     {0xD8, 0xF6},
          {0xF8, 0x2FF},    {0x370, 0x37D},   {0x37F, 0x1FFF},  {0x200C, 0x200D},  {0x2070, 0x218F}, {0x2C00, 0x2FEF},
          {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};
}

Ranges nameCharacters() {
  return joined(nameStarts(), {{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}});
}

}  // namespace

bool CharacterClass::addCategory(std::string_view name, bool inverted) {
  static constexpr auto names = std::to_array<std::string_view>(
      {"L",  "Lu", "Ll", "Lt", "Lm", "Lo", "M",  "Mn", "Mc", "Me", "N",  "Nd", "Nl", "No", "P",  "Pc", "Pd", "Ps",
       "Pe", "Pi", "Pf", "Po", "Z",  "Zs", "Zl", "Zp", "S",  "Sm", "Sc", "Sk", "So", "C",  "Cc", "Cf", "Co", "Cn"});
  if (std::ranges::find(names, name) == names.end()) return false;
  if (name == "Cn") {  // RE2 has no name for the unassigned characters.
    addRanges(charactersWhere([name](char32_t c) { return unicode::categoryOf(c) == name; }), inverted);
  } else {
    categories_.push_back({std::string(name), inverted});
  }
  return true;
}

bool CharacterClass::addBlock(std::string_view name, bool inverted) {
  struct Block {
    std::string_view name;
    char32_t first;
    char32_t last;
  };
  static constexpr auto blocks = std::to_array<Block>({
#include "unicode_blocks.inc"
      // XML Schema 1.1, G.4.2.3: the names that Unicode has since changed.
      {"Greek", 0x370, 0x3FF},
      {"CombiningMarksforSymbols", 0x20D0, 0x20FF},
      {"PrivateUse", 0xE000, 0xF8FF},
      {"PrivateUse", 0xF0000, 0x10FFFD},
  });
  Ranges ranges;
  for (const Block& block : blocks) {
    if (block.name == name) ranges.emplace_back(block.first, block.last);
  }
  if (!ranges.empty()) addRanges(ranges, inverted);
  return !ranges.empty();
}

bool CharacterClass::addShorthand(char32_t letter) {
  const bool inverted = letter >= 'A' && letter <= 'Z';
  switch (inverted ? letter - 'A' + 'a' : letter) {
    case 'd': return addCategory("Nd", inverted);
    case 's': addRanges({{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}}, inverted); return true;
    case 'i': addRanges(nameStarts(), inverted); return true;
    case 'c': addRanges(nameCharacters(), inverted); return true;
    case 'w':
      for (const char name : std::string_view(inverted ? "PZC" : "LMNS")) addCategory({&name, 1}, false);
      return true;
    default: return false;
  }
}

void CharacterClass::addRanges(const Ranges& ranges, bool inverted) {
  ranges_ = joined(std::move(ranges_), inverted ? complementOf(ranges) : ranges);
}

Ranges CharacterClass::members() const {
  Ranges ranges = ranges_;
  if (!categories_.empty()) {
    ranges = joined(std::move(ranges), charactersWhere([this](char32_t c) {
                      const std::string_view own = unicode::categoryOf(c);
                      return std::ranges::any_of(categories_, [own](const Category& category) {
                        return own.starts_with(category.name) != category.inverted;
                      });
                    }));
  }
  return negated_ ? complementOf(ranges) : ranges;
}

void CharacterClass::subtract(const CharacterClass& other) {
  ranges_ = complementOf(joined(complementOf(members()), other.members()));
  categories_.clear();
  negated_ = false;
}

std::string CharacterClass::text() const {
  if (ranges_.empty() && categories_.empty()) return R"([^\x00-\x{10FFFF}])";
  std::string text = negated_ ? "[^" : "[";
  for (const auto& [first, last] : ranges_) text += escapedCharacter(first) + '-' + escapedCharacter(last);
  for (const auto& [name, inverted] : categories_) text += (inverted ? "\\P{" : "\\p{") + name + '}';
  return text + ']';
}

std::string escapedCharacter(char32_t character) {
  std::array<char, 9> hex{};
  std::to_chars(hex.data(), &hex.back(), static_cast<std::uint32_t>(character), 16);
  return std::string("\\x{") + hex.data() + '}';
}

}  // namespace weir::expr
