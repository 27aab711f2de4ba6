// SPARQL 1.1 §17.4.3, apart from the regular expressions.

#include <algorithm>

#include "engine/expression/function.hpp"
#include "engine/value/floating.hpp"
#include "engine/value/unicode.hpp"

namespace weir::expr {
namespace {

/// §17.4.3.1.2.
bool areCompatible(const Value& text, const Value& part) {
  return isString(text.type()) &&
         (part.type() == Type::String || (part.type() == Type::LangString && part.language() == text.language()));
}

Function partTest(bool (*test)(std::string_view, std::string_view)) {
  return {[test](Arguments arguments) {
            if (!areCompatible(arguments[0], arguments[1])) return Value();
            return Value::ofBoolean(test(arguments[0].text(), arguments[1].text()));
          },
          {2}};
}

Function caseMapping(std::string (*map)(std::string_view)) {
  return {[map](Arguments arguments) {
            const Value& text = arguments[0];
            return isString(text.type()) ? Value::ofString(map(text.text()), text.language()) : Value();
          },
          {1}};
}

Value strLen(const Value& text) {
  return isString(text.type()) ? Value::ofInteger(static_cast<std::int64_t>(unicode::length(text.text()))) : Value();
}

/// As fn:substring: the characters from the rounded start, counted from 1, for the rounded length.
Value subStr(Arguments arguments) {
  const auto isNumber = [](const Value& value) { return isNumeric(value.type()); };
  if (!isString(arguments[0].type()) || !std::ranges::all_of(arguments.subspan(1), isNumber)) return {};
  const std::string_view text = arguments[0].text();
  const double limit = static_cast<double>(text.size()) + 1;
  const double start = xsd::roundHalfUp(arguments[1].real());
  const double end = arguments.size() > 2 ? start + xsd::roundHalfUp(arguments[2].real()) : limit;
  const auto offset = [&](double position) {
    return unicode::offsetOf(text, static_cast<std::size_t>(std::clamp(position, 1.0, limit)) - 1);
  };
  return Value::ofString(start < end ? text.substr(0, offset(end)).substr(offset(start)) : "", arguments[0].language());
}

Value strBefore(const Value& text, const Value& part) {
  if (!areCompatible(text, part)) return {};
  const std::size_t at = text.text().find(part.text());
  if (at == std::string_view::npos) return Value::ofString("");
  return Value::ofString(text.text().substr(0, at), text.language());
}

Value strAfter(const Value& text, const Value& part) {
  if (!areCompatible(text, part)) return {};
  const std::size_t at = text.text().find(part.text());
  if (at == std::string_view::npos) return Value::ofString("");
  return Value::ofString(text.text().substr(at + part.text().size()), text.language());
}

char asciiLower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

bool isUnreserved(char c) {
  return (asciiLower(c) >= 'a' && asciiLower(c) <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_' || c == '.' ||
         c == '~';
}

Value encodeForUri(const Value& text) {
  if (!isString(text.type())) return {};
  constexpr std::string_view hex = "0123456789ABCDEF";
  std::string encoded;
  for (const char c : text.text()) {
    const auto byte = static_cast<unsigned char>(c);
    if (isUnreserved(c)) {
      encoded += c;
    } else {
      encoded += {'%', hex[byte >> 4], hex[byte & 15]};
    }
  }
  return Value::ofString(encoded);
}

Value concat(Arguments parts) {
  std::string text;
  std::string_view language = parts.empty() ? "" : parts[0].language();
  for (const Value& part : parts) {
    if (!isString(part.type()) || text.size() > xsd::maxStringBytes) return {};
    if (part.language() != language) language = {};
    text += part.text();
  }
  return Value::ofString(text, language);
}

/// The basic filtering of RFC 4647 §3.3.1.
Value langMatches(const Value& tagValue, const Value& rangeValue) {
  if (tagValue.type() != Type::String || rangeValue.type() != Type::String) return {};
  const std::string_view tag = tagValue.text();
  const std::string_view range = rangeValue.text();
  if (range == "*") return Value::ofBoolean(!tag.empty());
  return Value::ofBoolean(std::ranges::equal(tag.substr(0, range.size()), range, {}, asciiLower, asciiLower) &&
                          (tag.size() == range.size() || tag[range.size()] == '-'));
}

}  // namespace

std::optional<Function> stringFunction(ast::Builtin builtin) {
  using enum ast::Builtin;
  using Text = std::string_view;
  switch (builtin) {
    case StrLen: return unaryFunction(strLen);
    case SubStr: return Function{subStr, {2, 3}};
    case UCase: return caseMapping(unicode::toUpper);
    case LCase: return caseMapping(unicode::toLower);
    case StrStarts: return partTest([](Text text, Text part) { return text.starts_with(part); });
    case StrEnds: return partTest([](Text text, Text part) { return text.ends_with(part); });
    case Contains: return partTest([](Text text, Text part) { return text.find(part) != Text::npos; });
    case StrBefore: return binaryFunction(strBefore);
    case StrAfter: return binaryFunction(strAfter);
    case EncodeForUri: return unaryFunction(encodeForUri);
    case Concat: return Function{concat, {0, Arity::unlimited}};
    case LangMatches: return binaryFunction(langMatches);
    default: return std::nullopt;
  }
}

}  // namespace weir::expr
