#include "engine/rdf/scanner.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "engine/term/vocabulary.hpp"

namespace weir {
namespace {

constexpr int byteOrderMark = 0xFEFF;

/// Past this much space and comment the mark moves along, so that memory stays constant.
constexpr std::size_t longestKeptSpace = 4096;

std::string describeCharacter(int code) {
  std::array<char, 16> number{};
  std::snprintf(number.data(), number.size(), "U+%04X", static_cast<unsigned>(code));
  if (code == 0xA0) return "U+00A0, a no-break space";
  if (code <= ' ' || (code >= 0x7F && code < 0xA0)) return number.data();
  std::string text = "'";
  appendCharacter(text, code);
  return text + (code < 0x80 ? "'" : std::string("' (") + number.data() + ')');
}

}  // namespace

Scanner::Scanner(TextInput& input, RdfSyntax syntax, std::string base)
    : input_(input), syntax_(syntax), base_(std::move(base)) {}

void Scanner::next(Token& token) {
  // The end is reported where the last token stops, since that is where something is missing.
  if (std::exchange(peekedPastToken_, false)) {
    input_.markAt(tokenEnd_, tokenEndLine_);
  } else {
    input_.mark();
  }
  skipSpace();
  token.key.clear();
  token.line = input_.line();
  if (input_.peek() == TextInput::endOfText || isLineBreak(input_.peek())) {
    token.kind = TokenKind::End;
    return;
  }
  input_.mark();
  token.kind = readToken(token.key);
}

void Scanner::refuse(const Token& token, std::string_view expected, std::string_view hint) const {
  std::string found = isLineSyntax(syntax_) ? "the end of the line" : "the end of the text";
  if (token.kind != TokenKind::End) {
    std::string_view written = input_.marked();
    if (peekedPastToken_) written.remove_suffix(std::min<std::size_t>(written.size(), input_.offset() - tokenEnd_));
    found = printable(written, 60);
    if (!found.starts_with('"') && !found.starts_with('<')) found = '\'' + found + '\'';
  }
  input_.failAtMark("expected " + std::string(expected) + ", but found " + found + (hint.empty() ? "" : "; ") +
                    std::string(hint));
}

void Scanner::readDirective(std::string_view keyword) {
  const bool isPrefix = asciiLowerCase(keyword).ends_with("prefix");
  const bool needsDot = keyword.starts_with('@');
  std::string prefix;
  skipSpace();
  if (isPrefix) {
    input_.mark();
    appendName(NamePart::Prefix, prefix);
    if (input_.peekCharacter().code != ':') input_.failHere("expected a prefix that ends in a colon, such as ex:");
    input_.advance();
    skipSpace();
  }
  input_.mark();
  if (input_.peekCharacter().code != '<') input_.failHere("expected an IRI in angle brackets");
  std::string key;
  appendIri(key);
  (isPrefix ? prefixes_[prefix] : base_) = key.substr(1, key.size() - 2);
  if (!needsDot) return;
  input_.mark();
  skipSpace();
  if (input_.peek() != '.') input_.failAtMark("expected '.' to end the declaration");
  input_.advance();
}

TokenKind Scanner::readToken(std::string& key) {
  switch (input_.peek()) {
    case '<': appendIri(key); return TokenKind::Iri;
    case '_': appendBlank(key); return TokenKind::Blank;
    case '"': appendLiteral(key); return TokenKind::Literal;
    case '.':
      if (isLineSyntax(syntax_) || !isDigit(input_.peek(1))) return readPunctuation(TokenKind::Dot, key);
      appendNumber(key);
      return TokenKind::Literal;
    default:
      if (isLineSyntax(syntax_)) refuseCharacter();
      return readTurtleToken(key);
  }
}

TokenKind Scanner::readTurtleToken(std::string& key) {
  const int c = input_.peek();
  switch (c) {
    case ',': return readPunctuation(TokenKind::Comma, key);
    case ';': return readPunctuation(TokenKind::Semicolon, key);
    case '[': return readOpenBracket(key);
    case ']': return readPunctuation(TokenKind::CloseBracket, key);
    case '(': return readPunctuation(TokenKind::OpenParenthesis, key);
    case ')': return readPunctuation(TokenKind::CloseParenthesis, key);
    case '{':
      if (input_.peek(1) == '|') input_.failHere("annotations (RDF-star) are not supported");
      return readPunctuation(TokenKind::OpenBrace, key);
    case '=': refuseN3(input_.peek(1) == '>' ? "'=>'" : "'='");
    case '?':
      if (!isAsciiNameCharacter(input_.peek(1))) refuseCharacter();
      refuseN3("a variable");
    case '!': refuseN3("a path with '!'");
    case '}': return readPunctuation(TokenKind::CloseBrace, key);
    case '@': return readAtKeyword(key);
    case '\'': appendLiteral(key); return TokenKind::Literal;
    default:
      if (!isDigit(c) && c != '+' && c != '-') return readWord(key);
      appendNumber(key);
      return TokenKind::Literal;
  }
}

TokenKind Scanner::readPunctuation(TokenKind kind, std::string& key) {
  key += static_cast<char>(input_.peek());
  input_.advance();
  return kind;
}

TokenKind Scanner::readOpenBracket(std::string& key) {
  readPunctuation(TokenKind::OpenBracket, key);
  if (peekPastSpace() != ']') return TokenKind::OpenBracket;
  peekedPastToken_ = false;
  input_.advance();
  key.assign(madeUpBlankPrefix).append("a").append(std::to_string(++madeUpBlanks_));
  return TokenKind::Blank;
}

TokenKind Scanner::readWord(std::string& key) {
  word_.clear();
  appendName(NamePart::Prefix, word_);
  if (input_.peek() == ':') {
    appendPrefixedName(word_, key);
    return TokenKind::Iri;
  }
  if (word_.empty()) refuseCharacter();
  if (word_ == "a") {
    key.append("<").append(vocabulary::rdfType).append(">");
    return TokenKind::TypeKeyword;
  }
  if (word_ == "true" || word_ == "false") {
    key = literalKey(word_, vocabulary::xsdBoolean);
    return TokenKind::Literal;
  }
  key = asciiLowerCase(word_);
  if (key == "prefix" || key == "base") return TokenKind::Directive;
  if (key == "graph") return TokenKind::GraphKeyword;
  if (word_ == "is" || word_ == "has") refuseN3("the keyword '" + word_ + '\'');
  input_.failAtMark("unexpected word '" + printable(word_, 60) +
                    "'; text needs quotes, and an IRI needs angle brackets or a prefix");
}

TokenKind Scanner::readAtKeyword(std::string& key) {
  readPunctuation(TokenKind::Directive, key);
  while (isLetter(input_.peek())) copyCharacter(key);
  if (key == "@prefix" || key == "@base") return TokenKind::Directive;
  if (key == "@forAll" || key == "@forSome" || key == "@keywords") refuseN3(key);
  input_.failAtMark("unknown directive '" + printable(key, 60) + "'; there are @prefix and @base, in lower case");
}

/// Whether the token goes on is known only after the space. Errors still need to know where it stopped.
int Scanner::peekPastSpace() {
  tokenEnd_ = input_.offset();
  tokenEndLine_ = input_.line();
  peekedPastToken_ = true;
  skipSpace();
  return input_.peek();
}

void Scanner::skipSpace() {
  skipped_ = 0;
  for (;;) {
    const int c = input_.peek();
    if (c == ' ' || c == '\t') {
      input_.advance();
    } else if (isLineBreak(c) && !isLineSyntax(syntax_)) {
      input_.advanceLineBreak();
    } else if (c == '#') {
      skipComment();
    } else if (c == 0xEF && input_.peekCharacter().code == byteOrderMark) {
      input_.advance(3);  // Files that were joined with cat keep their marks.
    } else {
      return;
    }
    if (++skipped_ > longestKeptSpace) input_.mark();
  }
}

void Scanner::skipComment() {
  for (auto next = input_.peekCharacter(); next.size > 0 && !isLineBreak(next.code); next = input_.peekCharacter()) {
    input_.advance(next.size);
    if (++skipped_ > longestKeptSpace) input_.mark();
  }
}

void Scanner::refuseCharacter() {
  const int code = input_.peekCharacter().code;
  std::string cause = "unexpected character " + describeCharacter(code);
  if (code == 0x201C || code == 0x201D || code == 0x2018 || code == 0x2019) {
    cause += "; strings take straight quotes";
  } else if (isLineSyntax(syntax_) && code > ' ') {
    cause += syntax_ == RdfSyntax::NTriples ? "; N-Triples" : "; N-Quads";
    cause += " has only <IRIs>, _:labels and \"quoted\" literals, so this may be Turtle or TriG";
  }
  input_.failHere(cause);
}

void Scanner::refuseN3(std::string_view what) const {
  input_.failAtMark(std::string(what) + " belongs to N3, of which Weir reads only the part that is Turtle");
}

void Scanner::refuseInIri(int code) const {
  input_.failHere("an IRI cannot hold " + (code == ' ' ? "a space" : "the character " + describeCharacter(code)) +
                  "; percent-encode it, or close the IRI with '>'");
}

void Scanner::copyCharacter(std::string& out) {
  const std::size_t size = input_.peekCharacter().size;
  out.append(input_.available().substr(0, size));
  input_.advance(size);
}

}  // namespace weir
