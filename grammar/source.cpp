#include "grammar/source.hpp"

#include <algorithm>
#include <charconv>

#include "grammar/characters.hpp"

namespace weir::syntax {
namespace {

constexpr std::size_t longestRun = 64;

/// The code point escape at the start of the text, if there is one.
Character leadingEscape(std::string_view text, Position position) {
  const std::size_t size = text.starts_with("\\u") ? 6 : text.starts_with("\\U") ? 10 : 0;
  if (size == 0 || text.size() < size) return {};
  std::uint32_t code = 0;
  if (std::from_chars(text.data() + 2, text.data() + size, code, 16).ptr != text.data() + size) return {};
  const std::string escape(text.substr(0, size));
  if (code > 0x10FFFF) throw InputError(escape + " is beyond the last Unicode character", position);
  if (code >= 0xD800 && code <= 0xDFFF) {
    throw InputError(escape + " is half a surrogate pair; write the whole character as \\U and 8 digits", position);
  }
  return {code, size};
}

}  // namespace

Source::Source(std::string_view original, Lexicon lexicon) {
  if (original.starts_with("\xFF\xFE") || original.starts_with("\xFE\xFF")) {
    throw InputError("the text is in UTF-16; save it as UTF-8", {1, 1});
  }
  if (original.starts_with(byteOrderMark)) original.remove_prefix(byteOrderMark.size());
  text_.reserve(original.size());
  Position position{1, 1};
  landmarks_.push_back({0, position});
  bool afterBackslash = false;  // In "\\u0041" the second backslash is escaped, and starts nothing.
  while (!original.empty()) {
    const bool mayEscape = lexicon == Lexicon::Sparql && !afterBackslash;
    const Character escape = mayEscape ? leadingEscape(original, position) : Character{};
    const Character next = escape.size != 0 ? escape : firstCharacter(original);
    if (next.size == 0) throw InputError("the text is not valid UTF-8", position);
    appendUtf8(text_, next.code);
    afterBackslash = !afterBackslash && escape.size == 0 && next.code == '\\';
    const bool lineEnds = endsLine(original, 0);
    position.column += std::max<std::size_t>(escape.size, 1);
    if (lineEnds) position = {position.line + 1, 1};
    if (lineEnds || escape.size != 0 || text_.size() - landmarks_.back().offset >= longestRun) {
      landmarks_.push_back({text_.size(), position});
    }
    original.remove_prefix(next.size);
  }
}

Position Source::positionAt(std::size_t offset) const {
  const Landmark& landmark = *std::prev(std::ranges::upper_bound(landmarks_, offset, {}, &Landmark::offset));
  Position position = landmark.position;
  for (std::size_t i = landmark.offset; i < offset; ++i) position.column += isContinuationByte(text_[i]) ? 0 : 1;
  return position;
}

}  // namespace weir::syntax
