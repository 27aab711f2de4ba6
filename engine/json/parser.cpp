#include "engine/json/parser.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <tuple>
#include <utility>

#include "engine/json/fault.hpp"
#include "engine/rdf/ascii_run.hpp"
#include "engine/rdf/characters.hpp"
#include "grammar/characters.hpp"

namespace weir::json {
namespace {

/// How many bytes at the start of the text stand for themselves in a string.
std::size_t plainLength(std::string_view text) {
  const auto special = [](char c) { return c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' '; };
  const std::string_view rest = text.substr(asciiRunLength<'"', '\\'>(text));
  return static_cast<std::size_t>(std::ranges::find_if(rest, special) - text.begin());
}

}  // namespace

bool Parser::atEnd() {
  skipSpace();
  return rest_.empty();
}

Document Parser::next() {
  constexpr std::size_t smallMessage = 64;
  document_.values_.reserve(smallMessage);
  parseValue(0);
  return std::exchange(document_, {});
}

void Parser::parseValue(std::size_t depth) {
  if (atEnd()) expected("a JSON value");
  const char c = rest_.front();
  if (c == '"') return parseString();
  if (c == '{' || c == '[') return parseContainer(c == '{' ? Kind::Object : Kind::Array, depth + 1);
  if (c == '-' || isDigit(c)) return parseNumber();
  parseWord();
}

void Parser::parseContainer(Kind kind, std::size_t depth) {
  if (depth > maxDepth_) fail("brackets nest more than " + std::to_string(maxDepth_) + " deep, the limit max-depth");
  const char close = kind == Kind::Object ? '}' : ']';
  const std::size_t index = document_.values_.size();
  add(kind);
  rest_.remove_prefix(1);
  skipSpace();
  while (!skip(close)) {
    if (kind == Kind::Object) parseKey();
    parseValue(depth);
    skipSpace();
    if (rest_.starts_with(close)) continue;
    if (!skip(',')) expected(std::string("',' or '") + close + "'");
    skipSpace();
    if (rest_.starts_with(close)) fail(std::string("JSON allows no comma before '") + close + "'");
  }
  const std::size_t descendants = document_.values_.size() - index - 1;
  if (descendants > std::numeric_limits<std::uint32_t>::max()) fail("the JSON document has too many values");
  Value& container = document_.values_[index];
  container.descendants_ = static_cast<std::uint32_t>(descendants);
  container.text_ = {container.start_, rest_.begin()};
  requireDistinctKeys(container);
}

void Parser::parseKey() {
  if (!rest_.starts_with('"')) expected("a key in double quotes");
  parseString();
  skipSpace();
  if (!skip(':')) expected("':' after the key");
}

void Parser::parseString() {
  Value& string = add(Kind::String);
  rest_.remove_prefix(1);
  string.text_ = rest_.substr(0, plainLength(rest_));
  rest_.remove_prefix(string.text_.size());
  if (skip('"')) return;
  std::string& content = document_.unescaped_.emplace_front(string.text_);
  while (!skip('"')) {
    if (rest_.empty() || isLineBreak(rest_.front())) throw Fault(string.start_, "the string is not closed on its line");
    if (rest_.front() != '\\') fail("a control character in a string must be escaped, as in \\t or \\u0001");
    parseEscape(content);
    const std::size_t length = plainLength(rest_);
    content += rest_.substr(0, length);
    rest_.remove_prefix(length);
  }
  string.text_ = content;
}

void Parser::parseEscape(std::string& out) {
  constexpr std::string_view letters = "\"\\/bfnrt";
  constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
  if (!rest_.starts_with("\\u")) {
    const std::size_t found = rest_.size() > 1 ? letters.find(rest_[1]) : std::string_view::npos;
    if (found == std::string_view::npos) fail("this is no escape in JSON; a backslash itself is written \\\\");
    out += meanings[found];
    rest_.remove_prefix(2);
    return;
  }
  const std::string_view escape = rest_.substr(0, 6);
  int code = parseCodeUnit();
  if (code >= 0xD800 && code <= 0xDFFF) {
    const int low = code < 0xDC00 && rest_.starts_with("\\u") ? parseCodeUnit() : 0;
    if (low < 0xDC00 || low > 0xDFFF) throw Fault(escape.begin(), std::string(escape) + " is half a surrogate pair");
    code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
  }
  appendCharacter(out, code);
}

int Parser::parseCodeUnit() {
  const std::string_view digits = rest_.substr(2, 4);
  std::uint16_t unit = 0;
  if (digits.size() < 4 || std::from_chars(digits.begin(), digits.end(), unit, 16).ptr != digits.end()) {
    fail("\\u needs four hexadecimal digits");
  }
  rest_.remove_prefix(6);
  return unit;
}

void Parser::parseNumber() {
  Value& number = add(Kind::Number);
  skip('-');
  if (rest_.size() > 1 && rest_[0] == '0' && isDigit(rest_[1])) fail("a JSON number has no leading zero");
  skipDigits();
  if (skip('.')) skipDigits();
  if (skip('e') || skip('E')) {
    if (!skip('+')) skip('-');
    skipDigits();
  }
  number.text_ = {number.start_, rest_.begin()};
}

void Parser::parseWord() {
  const std::string_view word(rest_.begin(), std::ranges::find_if_not(rest_, isAsciiNameCharacter));
  if (word != "null" && word != "true" && word != "false") expected("a JSON value");
  add(word == "null" ? Kind::Null : Kind::Boolean).text_ = word;
  rest_.remove_prefix(word.size());
}

void Parser::requireDistinctKeys(const Value& object) {
  keys_.clear();
  for (const Member member : object.members()) keys_.push_back(&member.key);
  std::ranges::sort(keys_, {}, [](const Value* key) { return std::tuple(key->text().size(), key->text(), key); });
  const auto first = std::ranges::adjacent_find(keys_, {}, &Value::text);
  if (first == keys_.end()) return;
  throw Fault(first[1]->start(), "the object already has the key " + describe(**first) + ", on line " +
                                     std::to_string((*first)->line()) + "; put several values in an array");
}

void Parser::skipSpace() {
  for (; !rest_.empty() && isSpace(rest_.front()); rest_.remove_prefix(1)) {
    if (syntax::endsLine(rest_, 0)) ++line_;
  }
}

bool Parser::skip(char c) {
  if (!rest_.starts_with(c)) return false;
  rest_.remove_prefix(1);
  return true;
}

void Parser::skipDigits() {
  if (rest_.empty() || !isDigit(rest_.front())) expected("a digit");
  while (!rest_.empty() && isDigit(rest_.front())) rest_.remove_prefix(1);
}

void Parser::fail(const std::string& cause) const {
  throw Fault(rest_.begin(), cause);
}

void Parser::expected(const std::string& what) const {
  if (rest_.empty()) fail("expected " + what + ", but the text ends");
  if (rest_.starts_with("//") || rest_.starts_with("/*")) fail("expected " + what + "; JSON has no comments");
  const std::string_view token = rest_.substr(0, rest_.find_first_of(" \t\r\n,:[]{}", 1));
  fail("expected " + what + ", not '" + printable(token, 20) + "'");
}

}  // namespace weir::json
