#include "engine/rdf/byte_search.hpp"
#include "engine/rdf/scanner.hpp"
#include "grammar/iri.hpp"

namespace weir {
namespace {

bool isHexDigit(int c) {
  return isDigit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

}  // namespace

void Scanner::appendIri(std::string& key) {
  key += '<';
  const std::size_t start = key.size();
  const std::uint64_t opening = input_.offset();
  input_.advance();
  if (input_.peek() == '<') input_.failAt(opening, "quoted triples (RDF-star) are not supported");
  if (input_.peek() == '=' && isSpace(input_.peek(1))) refuseN3("'<='");
  for (;;) {
    copyWhile(key, [](unsigned char c) { return lookUp<isAsciiIriCharacter>(c); });
    const int c = input_.peek();
    if (c == '>') break;
    if (c == TextInput::endOfText || isLineBreak(c)) input_.failAt(opening, "this IRI has no closing '>'");
    if (c == '\\') {
      const Utf8Character escape = peekUnicodeEscape();
      if (escape.code < 0x80 && !isAsciiIriCharacter(escape.code)) refuseInIri(escape.code);
      appendCharacter(key, escape.code);
      input_.advance(escape.size);
    } else if (c >= 0x80 || isAsciiIriCharacter(c)) {
      copyCharacter(key);
    } else {
      refuseInIri(c);
    }
  }
  input_.advance();
  if (const std::string_view iri = std::string_view(key).substr(start); !isAbsoluteIri(iri)) {
    if (isLineSyntax(syntax_)) {
      input_.failAt(opening,
                    "the IRI <" + printable(iri) + "> is relative; N-Triples and N-Quads take only absolute IRIs");
    }
    countExpansion(base_.size());
    key.replace(start, std::string::npos, resolveIri(base_, iri));
  }
  key += '>';
}

void Scanner::appendPrefixedName(const std::string& prefix, std::string& key) {
  const auto found = prefixes_.find(prefix);
  if (found == prefixes_.end()) {
    const std::string name = printable(prefix, 60) + ':';
    const bool bareIri = input_.peek(1) == '/' || prefix == "urn";
    input_.failAt(input_.offset() - prefix.size(),
                  "the prefix '" + name + "' is not declared; " +
                      (bareIri ? "a full IRI needs angle brackets" : "declare it with @prefix " + name + " <...> ."));
  }
  input_.advance();
  countExpansion(found->second.size());
  key.append(1, '<').append(found->second);
  appendName(NamePart::Local, key);
  key += '>';
}

void Scanner::countExpansion(std::size_t bytes) {
  if (expansion_.spend(bytes, input_.offset())) return;
  input_.failAtMark("prefixes and the base make this text over " + std::to_string(ExpansionBudget::factor) +
                    " times as long; use shorter ones");
}

void Scanner::appendBlank(std::string& key) {
  if (input_.peek(1) != ':') input_.failHere("expected a blank node label, such as _:b1");
  input_.advance(2);
  key = "_:";
  appendName(NamePart::Label, key);
  if (key.size() == 2) input_.failHere("a blank node label starts with a letter, a digit or an underscore");
  if (key.starts_with(madeUpBlankPrefix)) key.insert(madeUpBlankPrefix.size(), 1, '_');
}

/// PN_PREFIX, PN_LOCAL, or what follows `_:` in BLANK_NODE_LABEL. Appends nothing if none starts here.
void Scanner::appendName(NamePart part, std::string& out) {
  const auto isLocalOnly = [&](int c) { return part == NamePart::Local && (c == ':' || c == '%' || c == '\\'); };
  const int first = isLetter(input_.peek()) ? input_.peek() : input_.peekCharacter().code;
  const bool starts =
      isLetter(first) || isNameStart(first) || (part != NamePart::Prefix && (first == '_' || isDigit(first)));
  if (!starts && !isLocalOnly(first)) return;
  for (;;) {
    copyWhile(out, [](unsigned char c) { return lookUp<isAsciiNameCharacter>(c); });
    if (const int c = input_.peek(); isSpace(c) || (c == ':' && part != NamePart::Local)) return;
    // Dots belong to the name only if it goes on after them.
    std::size_t dots = 0;
    while (input_.peek(dots) == '.') ++dots;
    const int next = input_.peekCharacter(dots).code;
    if (!isNameCharacter(next) && !isLocalOnly(next)) return;
    out.append(dots, '.');
    input_.advance(dots);
    if (next == '%' || next == '\\') {
      appendLocalEscape(out);
    } else {
      copyCharacter(out);
    }
  }
}

/// PLX
void Scanner::appendLocalEscape(std::string& out) {
  if (input_.peek() == '%') {
    if (!isHexDigit(input_.peek(1)) || !isHexDigit(input_.peek(2))) {
      input_.failHere("in a prefixed name, '%' needs two hexadecimal digits after it");
    }
  } else {
    constexpr std::string_view escapable = "_~.-!$&'()*+,;=/?#@%";
    if (escapable.find(static_cast<char>(input_.peek(1))) == std::string_view::npos) {
      input_.failHere("in a prefixed name, a backslash may only come before one of " + std::string(escapable));
    }
    input_.advance();
  }
  copyCharacter(out);
}

/// UCHAR. Its size is that of the escape.
Utf8Character Scanner::peekUnicodeEscape() {
  const int letter = input_.peek(1);
  if (letter != 'u' && letter != 'U') input_.failHere("an IRI takes no escapes but \\u and \\U");
  const std::size_t size = letter == 'u' ? 6 : 10;
  std::int64_t code = 0;
  for (std::size_t i = 2; i < size; ++i) {
    const int c = input_.peek(i);
    if (!isHexDigit(c)) input_.failHere("\\u needs four hexadecimal digits after it, and \\U eight");
    code = code * 16 + (isDigit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
  }
  if (code >= 0xD800 && code <= 0xDFFF) {
    input_.failHere(
        "this escape is a surrogate, not a character; write the whole character, or use \\U and eight digits");
  }
  if (code > 0x10FFFF) input_.failHere("this escape is past the last Unicode character, U+10FFFF");
  return {static_cast<int>(code), size};
}

}  // namespace weir
