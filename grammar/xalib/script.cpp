#include "grammar/xalib/script.hpp"

#include <charconv>

#include "grammar/characters.hpp"
#include "grammar/combinators.hpp"
#include "grammar/xalib/tokens.hpp"

namespace weir::syntax::xalib {
namespace {

using Kind = Value::Kind;

/// Takes the digits of \xXX, \uXXXX or \u{X…} off the start of the text, which follows the letter.
std::optional<char32_t> takeCodeUnit(char letter, std::string_view& text) {
  const bool hasBraces = letter == 'u' && text.starts_with('{');
  const std::size_t start = hasBraces ? 1 : 0;
  const std::size_t end = hasBraces ? text.find('}') : letter == 'u' ? 4 : 2;
  std::uint32_t code = 0;
  if (end > text.size()) return std::nullopt;
  const auto [stop, error] = std::from_chars(text.data() + start, text.data() + end, code, 16);
  if (error != std::errc() || stop != text.data() + end || code > 0x10FFFF) return std::nullopt;
  text.remove_prefix(end + start);
  return code;
}

std::optional<char32_t> takeCodePoint(char letter, std::string_view& text) {
  const auto first = takeCodeUnit(letter, text);
  if (!first || *first < 0xD800 || *first > 0xDFFF) return first;
  if (*first > 0xDBFF || !text.starts_with("\\u")) return std::nullopt;
  text.remove_prefix(2);
  const auto second = takeCodeUnit('u', text);
  if (!second || *second < 0xDC00 || *second > 0xDFFF) return std::nullopt;
  return 0x10000 + ((*first - 0xD800) << 10U) + (*second - 0xDC00);
}

/// ECMA-262 §12.9.4, without the octal escapes.
std::string decodeString(const Parser& in, std::string_view token) {
  using namespace std::string_view_literals;
  constexpr std::string_view letters = "bfnrtv0";
  constexpr std::string_view meanings = "\b\f\n\r\t\v\0"sv;
  std::string value;
  std::string_view rest = token.substr(1, token.size() - 2);
  for (std::size_t at = rest.find('\\'); at != std::string_view::npos; at = rest.find('\\')) {
    value += rest.substr(0, at);
    const std::string_view escape = rest.substr(at);
    const char letter = escape[1];
    rest = escape.substr(escape.starts_with("\\\r\n") ? 3 : 2);
    if (letter == 'x' || letter == 'u') {
      const auto code = takeCodePoint(letter, rest);
      if (!code) throw InputError("this escape does not give a whole character", in.positionOf(escape));
      appendUtf8(value, *code);
    } else if (const std::size_t index = letters.find(letter); index != std::string_view::npos) {
      value += meanings[index];
    } else if (letter >= '1' && letter <= '9') {
      throw InputError("octal escapes are not read; write \\x and two digits", in.positionOf(escape));
    } else if (letter != '\r' && letter != '\n') {
      value += letter;
    }
  }
  return value += rest;
}

bool string(Parser& in, std::string& out) {
  const std::string_view token = in.token(matchString, "a string");
  if (!token.empty()) {
    out = decodeString(in, token);
  } else if (in.rest().starts_with('"') || in.rest().starts_with('\'')) {
    throw InputError("this string has no closing quote on its line", in.position());
  } else if (in.rest().starts_with("/*")) {
    throw InputError("this comment has no end", in.position());
  }
  return !token.empty();
}

auto token(Matcher matcher, const char* description, std::string& out) {
  return Step([matcher, description, &out](Parser& in) { return !(out = in.token(matcher, description)).empty(); });
}

auto name(std::string& out) {
  return token(matchName, "a name", out);
}

/// Unlike SPARQL's keywords, these have one letter case.
auto word(std::string_view wanted) {
  return Step([wanted](Parser& in) {
    if (in.rest().substr(0, matchName(in.rest())) != wanted) return false;
    in.advance(wanted.size());
    return true;
  });
}

/// With a comma after the last, if wanted.
bool list(Parser& in, bool (*item)(Parser&, Value&), std::vector<Value>& out) {
  while (run(in, append(item, out)) && in.symbol(",")) {
  }
  return true;
}

bool value(Parser& in, Value& out);

bool member(Parser& in, Value& out) {
  out.keyPosition = in.position();
  return run(in, (name(out.key) | rule(string, out.key)) > symbol(":") > rule(value, out));
}

bool value(Parser& in, Value& out) {
  out.position = in.position();
  const auto as = [&out](Kind kind) { return set(out.kind, kind); };
  const auto values = Step([&out](Parser& at) { return list(at, value, out.items); });
  const auto members = Step([&out](Parser& at) { return list(at, member, out.items); });
  const auto arguments = symbol("(") > as(Kind::Call) > values > symbol(")");
  const auto simple = (rule(string, out.text) > as(Kind::String)) |
                      (token(matchNumber, "a number", out.text) > as(Kind::Number)) |
                      (token(matchRegex, "a regular expression", out.text) > as(Kind::Regex));
  const auto named = (word("new") > name(out.text) > arguments) | (name(out.text) > as(Kind::Name) > -arguments);
  const auto bracketed = (symbol("[") > as(Kind::Array) > values > symbol("]")) |
                         (symbol("{") > as(Kind::Object) > members > symbol("}")) |
                         (symbol("(") > rule(value, out) > symbol(")"));
  return run(in, "a value", simple | named | bracketed);
}

bool declarator(Parser& in, Value& out) {
  out.keyPosition = in.position();
  return run(in, name(out.key) > symbol("=") > rule(value, out));
}

/// A value, or `name = value`.
bool expressionStatement(Parser& in, Value& out) {
  if (!value(in, out)) return false;
  if (out.kind != Kind::Name) return true;
  out = {.key = std::move(out.text), .keyPosition = out.position};
  if (!run(in, symbol("=") > rule(value, out))) in.failHere();
  return true;
}

}  // namespace

std::vector<Value> script(Parser& in) {
  std::vector<Value> values;
  const auto one = append(declarator, values);
  const auto declaration = (word("var") | word("let") | word("const")) > one > *(symbol(",") > one);
  runToEnd(in, *(declaration | append(expressionStatement, values) | symbol(";")));
  return values;
}

}  // namespace weir::syntax::xalib
