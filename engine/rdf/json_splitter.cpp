#include "engine/rdf/json_splitter.hpp"

#include <string>
#include <utility>

namespace weir {
namespace {

/// Follows strings and brackets, and no other part of the syntax.
class Nesting {
public:
  /// Whether a text may end after this byte.
  bool step(char c) {
    if (inString_) return stepInString(c);
    if (isSpace(c)) return false;
    const char before = std::exchange(last_, c);
    inString_ = c == '"';
    if (c == '}' || c == ']') {
      if (depth_ > 0) --depth_;
      return depth_ == 0;
    }
    if (c != '{' && c != '[') return false;
    // After a line that lacks a bracket, no document would ever end.
    return depth_++ > 0 && before != ':' && before != ',' && before != '[';
  }

private:
  bool stepInString(char c) {
    if (std::exchange(escaped_, false)) return false;
    escaped_ = c == '\\';
    inString_ = c != '"';
    return isLineBreak(c);
  }

  std::size_t depth_ = 0;
  char last_ = 0;
  bool inString_ = false;
  bool escaped_ = false;
};

Position after(std::string_view text, Position position) {
  char before = 0;
  for (const char c : text) {
    if (isLineBreak(c)) {
      position = {position.line + (before == '\r' && c == '\n' ? 0 : 1), 1};
    } else if (!isContinuationByte(c)) {
      ++position.column;
    }
    before = c;
  }
  return position;
}

}  // namespace

void splitJson(TextInput& input, const std::function<void(std::string_view, Position)>& sink) {
  Nesting nesting;
  Position start = input.position();
  std::string waiting;
  for (std::string_view text = input.takeCharacters(); !text.empty(); text = input.takeCharacters()) {
    std::size_t whole = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (nesting.step(text[at])) whole = at + 1;
    }
    waiting += text.substr(0, whole);
    if (whole > 0) {
      sink(waiting, start);
      start = after(waiting, start);
      waiting.clear();
    }
    waiting += text.substr(whole);
  }
  if (!trimmed(waiting).empty()) sink(waiting, start);
}

}  // namespace weir
