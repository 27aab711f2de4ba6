#include "engine/expression/regex_syntax.hpp"

#include <optional>

#include "engine/expression/character_class.hpp"
#include "engine/value/unicode.hpp"
#include "grammar/input_error.hpp"

namespace weir::expr {
namespace {

// A few bytes of pattern can stand for a thousand ranges, or for a pass over all of Unicode.
constexpr int maxClassEscapes = 1000;
constexpr int maxUnicodeScans = 16;

bool has(std::string_view characters, char c) {
  return characters.find(c) != std::string_view::npos;
}

/// The flag x keeps only the white space inside brackets.
std::string withoutSpace(std::string_view pattern) {
  std::string kept;
  int depth = 0;
  bool escaped = false;
  for (const char c : pattern) {
    if (depth == 0 && has(" \t\r\n", c)) continue;
    if (!escaped && c == '[') ++depth;
    if (!escaped && c == ']' && depth > 0) --depth;
    escaped = !escaped && c == '\\';
    kept += c;
  }
  return kept;
}

class Translator {
public:
  Translator(std::string_view pattern, bool dotMatchesAll) : rest_(pattern), dotMatchesAll_(dotMatchesAll) {}

  std::string translate() {
    std::string result;
    while (!rest_.empty()) result += piece();
    return result;
  }

private:
  bool skip(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  void countScan() {
    if (++scans_ > maxUnicodeScans) throw InputError("it has too many class subtractions or uses of \\p{Cn}");
  }

  /// Groups, alternatives, quantifiers and anchors are spelled alike in both syntaxes.
  std::string piece() {
    for (const std::string_view look : {"(?=", "(?!", "(?<=", "(?<!"}) {
      if (skip(look)) throw InputError("look-ahead and look-behind are not supported");
    }
    if (skip(".")) return dotMatchesAll_ ? "(?s:.)" : "[^\\n\\r]";
    if (skip("[")) return bracket().text();
    if (skip("\\b")) return "\\b";
    if (skip("\\B")) return "\\B";
    if (skip("\\")) {
      CharacterClass set;
      const auto character = escape(set);
      // The flag i does not make \p{Lu} match small letters.
      return character ? escapedCharacter(*character) : "(?-i:" + set.text() + ')';
    }
    std::string byte(1, rest_.front());
    rest_.remove_prefix(1);
    return byte;
  }

  /// Reads what follows a backslash: one character, or a class that it adds to `set`.
  std::optional<char32_t> escape(CharacterClass& set) {
    if (rest_.empty()) throw InputError("it ends with a backslash");
    const std::string_view start = rest_;
    const char32_t c = unicode::takeCharacter(rest_);
    if (c == 'n') return '\n';
    if (c == 'r') return '\r';
    if (c == 't') return '\t';
    if (c < 0x7F && has(R"( !"#$%&'()*+,-./:;<=>?@[\]^_`{|}~)", static_cast<char>(c))) return c;
    const std::string written = '\\' + std::string(start.substr(0, start.size() - rest_.size()));
    if (c >= '1' && c <= '9') throw InputError("the back-reference " + written + " is not supported");
    if (++classEscapes_ > maxClassEscapes) throw InputError("it has too many escapes such as \\w");
    if (c == 'p' || c == 'P') {
      category(set, c == 'P');
    } else if (!set.addShorthand(c)) {
      throw InputError(written + " is not an escape");
    }
    return std::nullopt;
  }

  void category(CharacterClass& set, bool inverted) {
    if (!skip("{") || !has(rest_, '}')) throw InputError("\\p needs a category in braces, as in \\p{Lu}");
    const std::string name(rest_.substr(0, rest_.find('}')));
    rest_.remove_prefix(name.size() + 1);
    if (name.starts_with("Is")) {
      if (!set.addBlock(name.substr(2), inverted)) throw InputError("\\p{" + name + "} is not a Unicode block");
      return;
    }
    if (name == "Cn") countScan();
    if (!set.addCategory(name, inverted)) throw InputError("\\p{" + name + "} is not a Unicode category");
  }

  /// Reads what follows `[`.
  CharacterClass bracket() {
    CharacterClass set;
    const bool negated = skip("^");
    if (rest_.starts_with(']')) throw InputError("a character class is empty");
    while (!rest_.starts_with(']') && !rest_.starts_with("-[")) range(set);
    if (negated) set.negate();
    if (skip("-[")) {
      countScan();
      set.subtract(bracket());
    }
    if (!skip("]")) throw InputError("a subtraction must end its character class");
    return set;
  }

  void range(CharacterClass& set) {
    const auto first = member(set);
    if (!first) return;
    const bool single = rest_.starts_with("-]") || rest_.starts_with("-[") || !skip("-");
    const auto last = single ? first : member(set);
    if (!last || *last < *first) throw InputError("a range must go from a character to a later one");
    set.addRange(*first, *last);
  }

  std::optional<char32_t> member(CharacterClass& set) {
    if (rest_.empty()) throw InputError("a [ is not closed");
    if (skip("[")) throw InputError("a [ inside a character class needs a backslash");
    return skip("\\") ? escape(set) : unicode::takeCharacter(rest_);
  }

  std::string_view rest_;
  bool dotMatchesAll_;
  int classEscapes_ = 0;
  int scans_ = 0;
};

}  // namespace

std::string translateRegex(std::string_view pattern, std::string_view flags) {
  if (flags.find_first_not_of("smixq") != std::string_view::npos) throw InputError("the flags are s, m, i, x and q");
  std::string result = has(flags, 'i') ? "(?i)" : "";
  if (has(flags, 'q')) {
    while (!pattern.empty()) result += escapedCharacter(unicode::takeCharacter(pattern));
    return result;
  }
  if (has(flags, 'm')) result += "(?m)";
  const std::string significant = has(flags, 'x') ? withoutSpace(pattern) : std::string(pattern);
  return result + Translator(significant, has(flags, 's')).translate();
}

}  // namespace weir::expr
