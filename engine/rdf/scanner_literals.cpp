#include "engine/rdf/scanner.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir {

void Scanner::appendLiteral(std::string& key) {
  appendString(key);
  const int next = peekPastSpace();
  if (next != '@' && next != '^') return;
  peekedPastToken_ = false;
  if (next == '@') {
    appendLanguage(key);
  } else {
    appendDatatype(key);
  }
}

void Scanner::appendString(std::string& key) {
  const int quote = input_.peek();
  const auto atThreeQuotes = [&] { return input_.peek(1) == quote && input_.peek(2) == quote; };
  const bool isLong = !isLineSyntax(syntax_) && atThreeQuotes();
  const std::size_t quotes = isLong ? 3 : 1;
  const LineEnding ending = input_.lastLineEnding().value_or(LineEnding::CrLf);
  input_.advance(quotes);
  key += '"';
  for (;;) {
    copyWhile(key, [&](int c) { return c != quote && c != '\\' && c < 0x80 && !isLineBreak(c); });
    const int c = input_.peek();
    if (c == quote && (!isLong || atThreeQuotes())) break;
    if (c == TextInput::endOfText) input_.failAtMark("this string has no closing quote");
    if (c == '\\') {
      appendEscape(key);
    } else if (!isLineBreak(c)) {
      copyCharacter(key);
    } else if (isLong) {
      appendLineBreak(ending, key);
    } else {
      input_.failAtMark("this string has no closing quote on its line; write a line break as \\n");
    }
  }
  input_.advance(quotes);
  key += '"';
}

/// Saving a file with other line endings must not change its literals. A break of another kind than its own is data.
void Scanner::appendLineBreak(LineEnding textsOwn, std::string& key) {
  const bool isCr = input_.peek() == '\r';
  if (isCr && input_.peek(1) == '\n') {
    if (textsOwn != LineEnding::CrLf) key += '\r';
  } else {
    key += isCr && textsOwn != LineEnding::Cr ? '\r' : '\n';
  }
  input_.advanceLineBreak();
}

void Scanner::appendEscape(std::string& key) {
  constexpr std::string_view letters = "tbnrf\"'\\";
  constexpr std::string_view meanings = "\t\b\n\r\f\"'\\";
  const int letter = input_.peek(1);
  if (letter == 'u' || letter == 'U') {
    const Utf8Character escape = peekUnicodeEscape();
    appendCharacter(key, escape.code);
    input_.advance(escape.size);
    return;
  }
  const std::size_t index = letters.find(static_cast<char>(letter));
  if (index == std::string_view::npos) input_.failHere("unknown escape; write a backslash as \\\\");
  key += meanings[index];
  input_.advance(2);
}

void Scanner::appendLanguage(std::string& key) {
  if (!isLetter(input_.peek(1))) input_.failHere("expected a language tag, such as @en or @pt-BR");
  const auto copyLowerCase = [&] {
    const int c = input_.peek();
    key += static_cast<char>(isLetter(c) ? c | 0x20 : c);
    input_.advance();
  };
  const auto isLetterOrDigit = [](int c) { return isLetter(c) || isDigit(c); };
  copyLowerCase();
  while (isLetter(input_.peek())) copyLowerCase();
  while (input_.peek() == '-' && isLetterOrDigit(input_.peek(1))) {
    copyLowerCase();
    while (isLetterOrDigit(input_.peek())) copyLowerCase();
  }
}

void Scanner::appendDatatype(std::string& key) {
  if (input_.peek(1) != '^') input_.failHere("expected '^^' and a datatype");
  input_.advance(2);
  skipSpace();
  const std::size_t start = key.size();
  key += "^^";
  if (input_.peek() == '<') {
    appendIri(key);
  } else {
    if (isLineSyntax(syntax_)) input_.failHere("expected the datatype's IRI in angle brackets");
    word_.clear();
    appendName(NamePart::Prefix, word_);
    if (input_.peek() != ':') input_.failHere("expected the datatype's IRI or prefixed name");
    appendPrefixedName(word_, key);
  }
  if (std::string_view(key).substr(start + 3, key.size() - start - 4) == vocabulary::xsdString) key.resize(start);
}

void Scanner::appendNumber(std::string& key) {
  std::size_t size = input_.peek() == '+' || input_.peek() == '-' ? 1 : 0;
  const auto skipDigits = [&] {
    const std::size_t start = size;
    while (isDigit(input_.peek(size))) ++size;
    return size > start;
  };
  std::string_view datatype = vocabulary::xsdInteger;
  bool hasDigits = skipDigits();
  // In `42.` the dot ends the statement.
  if (input_.peek(size) == '.' && (isDigit(input_.peek(size + 1)) || (hasDigits && isExponentAt(size + 1)))) {
    ++size;
    hasDigits = skipDigits() || hasDigits;
    datatype = vocabulary::xsdDecimal;
  }
  if (!hasDigits) input_.failHere("expected a number after the sign");
  if (isExponentAt(size)) {
    size += 2;
    skipDigits();
    datatype = vocabulary::xsdDouble;
  }
  key.append(1, '"').append(input_.available().substr(0, size)).append("\"^^<").append(datatype).append(1, '>');
  input_.advance(size);
}

bool Scanner::isExponentAt(std::size_t ahead) {
  if (input_.peek(ahead) != 'e' && input_.peek(ahead) != 'E') return false;
  const int next = input_.peek(ahead + 1);
  return isDigit(next) || ((next == '+' || next == '-') && isDigit(input_.peek(ahead + 2)));
}

}  // namespace weir
