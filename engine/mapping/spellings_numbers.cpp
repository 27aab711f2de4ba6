// Numbers with a decimal comma, or with their thousands grouped.

#include <algorithm>
#include <array>
#include <utility>

#include "engine/mapping/spellings.hpp"
#include "engine/rdf/characters.hpp"

namespace weir::mapping {
namespace {

/// With an ASCII minus sign, and with a space for all that can only group digits.
std::string inAscii(std::string_view text) {
  static constexpr auto signs = std::to_array<std::pair<std::string_view, char>>(
      {{"\u2212", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"\u2019", ' '}, {"'", ' '}});
  std::string ascii;
  while (!text.empty()) {
    const auto startsText = [&](const auto& sign) { return text.starts_with(sign.first); };
    const auto* sign = isDigit(text.front()) ? signs.end() : std::ranges::find_if(signs, startsText);
    ascii += sign == signs.end() ? text.front() : sign->second;
    text.remove_prefix(sign == signs.end() ? 1 : sign->first.size());
  }
  return ascii;
}

bool isDigits(std::string_view text) {
  return std::ranges::all_of(text, isDigit);
}

/// The usual case: a point that cannot be taken for grouping.
bool isPlainDecimal(std::string_view text) {
  const auto* point = std::ranges::find_if_not(text, isDigit);
  return point != text.end() && *point == '.' && text.end() - point != 4 && isDigits({point + 1, text.end()});
}

bool isGrouped(std::string_view whole) {
  const std::size_t first = whole.find_first_of("., ");
  if (first == 0 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0) return false;
  for (std::size_t at = first; at < whole.size(); at += 4) {
    if (whole[at] != whole[first] || !isDigits(whole.substr(at + 1, 3))) return false;
  }
  return true;
}

bool fitsMark(std::string_view digits, char mark, bool mayGroup) {
  const std::size_t at = digits.find(mark);
  if (at != std::string_view::npos && !isDigits(digits.substr(at + 1))) return false;
  return isDigits(digits.substr(0, at)) || (mayGroup && isGrouped(digits.substr(0, at)));
}

}  // namespace

std::optional<std::string> Spellings::number(std::string_view text) {
  text = trimmed(text);
  if (isPlainDecimal(text) && settings_.decimalMark != ',') {
    decimalMark_.show('.');
    return std::string(text);
  }
  std::string ascii = inAscii(text);
  const std::size_t start = ascii.starts_with('-') || ascii.starts_with('+') ? 1 : 0;
  const std::size_t end = std::min(ascii.find_first_not_of("0123456789., ", start), ascii.size());
  const std::string_view digits = std::string_view(ascii).substr(start, end - start);
  const bool hasExponent = end < ascii.size();
  if (isDigits(digits) || (hasExponent && ascii[end] != 'e' && ascii[end] != 'E')) return ascii;

  const bool fitsPoint = fitsMark(digits, '.', !hasExponent) && settings_.decimalMark != ',';
  const bool fitsComma = fitsMark(digits, ',', !hasExponent) && settings_.decimalMark != '.';
  if (!fitsPoint && !fitsComma) return std::nullopt;
  const char mark = decimalMarkOf(text, fitsPoint, fitsComma);
  std::string plain = ascii.substr(0, start);
  for (const char c : digits) {
    if (isDigit(c) || c == mark) plain += c == mark ? '.' : c;
  }
  return plain.append(ascii, end);
}

char Spellings::decimalMarkOf(std::string_view text, bool fitsPoint, bool fitsComma) {
  if (fitsPoint != fitsComma) {
    decimalMark_.show(fitsPoint ? '.' : ',');
    return fitsPoint ? '.' : ',';
  }
  // Spreadsheets separate with semicolons just where they have decimal commas.
  if (text.find('.') != std::string_view::npos) return decimalMark_.assume('.', separator_ == ';', text, line_);
  if (text.find(',') != std::string_view::npos) {
    return decimalMark_.assume(separator_ == ',' ? '.' : ',', true, text, line_);
  }
  return '.';
}

}  // namespace weir::mapping
