#include <algorithm>

#include "grammar/characters.hpp"
#include "grammar/parse.hpp"

namespace weir {
namespace {

constexpr std::uint64_t width = 100;
constexpr std::uint64_t mostBeforeCaret = 70;

std::optional<std::string_view> lineOf(std::string_view text, std::uint64_t number) {
  if (text.starts_with(syntax::byteOrderMark)) text.remove_prefix(syntax::byteOrderMark.size());
  std::size_t start = 0;
  std::uint64_t line = 1;
  for (; line < number && start < text.size(); ++start) {
    if (syntax::endsLine(text, start)) ++line;
  }
  if (line != number) return std::nullopt;
  text.remove_prefix(start);
  return text.substr(0, text.find_first_of("\r\n"));
}

/// Tabs would shift the caret, and control characters or broken bytes would reach the user's terminal.
char32_t printable(syntax::Character character) {
  if (character.code == '\t') return ' ';
  const bool control = character.code < ' ' || (character.code >= 0x7F && character.code < 0xA0);
  return control ? U'\uFFFD' : character.code;
}

}  // namespace

std::string excerptAt(std::string_view text, Position position) {
  const std::optional<std::string_view> line = lineOf(text, position.line);
  if (!line) return {};
  const std::uint64_t caret = std::max<std::uint64_t>(position.column, 1) - 1;
  const std::uint64_t skipped = caret < width ? 0 : caret - mostBeforeCaret;
  std::string excerpt = skipped == 0 ? "" : "…";
  std::size_t indent = skipped == 0 ? 0 : 1;
  std::string_view rest = *line;
  for (std::uint64_t column = 0; !rest.empty() && (column < skipped || column - skipped < width); ++column) {
    const syntax::Character character = syntax::firstCharacter(rest);
    rest.remove_prefix(std::max<std::size_t>(character.size, 1));
    if (column < skipped) continue;
    syntax::appendUtf8(excerpt, printable(character));
    if (column < caret) ++indent;
  }
  if (!rest.empty()) excerpt += "…";
  if (position.column != 0) excerpt += '\n' + std::string(indent, ' ') + '^';
  return excerpt;
}

}  // namespace weir
