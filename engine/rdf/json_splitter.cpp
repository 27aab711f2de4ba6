#include "engine/rdf/json_splitter.hpp"

#include <string>
#include <utility>

#include "engine/rdf/ascii_run.hpp"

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

  /// How many bytes at the start of the text can be passed without a step.
  [[nodiscard]] std::size_t idleLength(std::string_view text) const {
    return inString_ && !escaped_ ? asciiRunLength<'"', '\\'>(text) : 0;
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
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t plain = asciiRunLength<>(text.substr(at));
    position.column += plain;
    at += plain;
    if (at == text.size()) break;
    const char before = at == 0 ? '\0' : text[at - 1];
    const char c = text[at];
    if (isLineBreak(c)) {
      position = {position.line + (before == '\r' && c == '\n' ? 0 : 1), 1};
    } else if (!isContinuationByte(c)) {
      ++position.column;
    }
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
    for (std::size_t at = 0; at < text.size(); at += 1 + nesting.idleLength(text.substr(at + 1))) {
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
