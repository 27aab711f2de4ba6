#include "engine/json/canonical.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/json/fault.hpp"
#include "engine/value/floating.hpp"

namespace weir::json {
namespace {

void appendString(std::string& out, std::string_view text) {
  constexpr std::string_view escaped = "\"\\\b\f\n\r\t";
  constexpr std::string_view letters = "\"\\bfnrt";
  constexpr std::string_view hex = "0123456789abcdef";
  out += '"';
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (const std::size_t found = escaped.find(c); found != std::string_view::npos) {
      out += {'\\', letters[found]};
    } else if (byte < ' ') {
      out += {'\\', 'u', '0', '0', hex[byte / 16], hex[byte % 16]};
    } else {
      out += c;
    }
  }
  out += '"';
}

/// ECMAScript's Number::toString, which RFC 8785 §3.2.2.3 prescribes.
std::string numberText(const Value& value) {
  const double number = *xsd::parseDouble(value.text());
  if (std::isinf(number)) throw Fault(value.start(), "the number is too large for canonical JSON");
  if (number == 0) return "0";
  const std::string scientific = xsd::formatDouble(std::abs(number));
  const int exponent = std::stoi(scientific.substr(scientific.find('E') + 1));
  std::string digits = scientific.substr(0, scientific.find('E')).erase(1, 1);
  digits.erase(digits.find_last_not_of('0') + 1);
  if (exponent < -6 || exponent >= 21) {
    if (digits.size() > 1) digits.insert(1, ".");
    digits += (exponent > 0 ? "e+" : "e") + std::to_string(exponent);
  } else if (exponent < 0) {
    digits = "0." + std::string(static_cast<std::size_t>(-exponent - 1), '0') + digits;
  } else if (const std::size_t whole = static_cast<std::size_t>(exponent) + 1; digits.size() > whole) {
    digits.insert(whole, ".");
  } else {
    digits.resize(whole, '0');
  }
  return number < 0 ? '-' + digits : digits;
}

/// Keys sort as UTF-16, where U+E000 to U+FFFF, whose UTF-8 starts with EE or EF, come after the higher planes.
bool sortsBefore(const Value* a, const Value* b) {
  const auto rank = [](char c) { return static_cast<unsigned char>(c) + (c == '\xEE' || c == '\xEF' ? 0x100 : 0); };
  return std::ranges::lexicographical_compare(a->text(), b->text(), {}, rank, rank);
}

void append(std::string& out, const Value& value) {
  if (value.isArray()) {
    out += '[';
    for (const Value& item : value.items()) {
      if (out.back() != '[') out += ',';
      append(out, item);
    }
    out += ']';
  } else if (value.isObject()) {
    std::vector<const Value*> keys;
    for (const Member member : value.members()) keys.push_back(&member.key);
    std::ranges::sort(keys, sortsBefore);
    out += '{';
    for (const Value* key : keys) {
      if (key != keys.front()) out += ',';
      appendString(out, key->text());
      append(out += ':', *key->next());
    }
    out += '}';
  } else if (value.isString()) {
    appendString(out, value.text());
  } else {
    out += value.isNumber() ? numberText(value) : std::string(value.text());
  }
}

}  // namespace

std::string canonical(const Value& value) {
  std::string text;
  append(text, value);
  return text;
}

}  // namespace weir::json
