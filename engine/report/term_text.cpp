#include "engine/report/term_text.hpp"

#include <cstdint>
#include <cstring>

#include "engine/term/datatype.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/iri.hpp"

namespace weir::report {
namespace {

bool needsEscape(unsigned char byte) {
  return byte < 0x20 || byte == '"' || byte == '\\' || byte == 0x7f;
}

/// `needsEscape` for any of eight bytes. A subtraction sets the top bit of an ASCII byte only where some byte borrows.
bool anyNeedsEscape(const char* bytes) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  const auto equals = [word](std::uint64_t byte) { return (word ^ (ones * byte)) - ones; };
  return (((word - ones * 0x20) | equals('"') | equals('\\') | equals(0x7f)) & ~word & (ones * 0x80)) != 0;
}

std::size_t plainLength(std::string_view text) {
  std::size_t length = 0;
  while (length + 8 <= text.size() && !anyNeedsEscape(text.data() + length)) length += 8;
  // The last eight bytes overlap those before them.
  if (length >= 8 && length + 8 > text.size() && !anyNeedsEscape(&text[text.size() - 8])) return text.size();
  while (length < text.size() && !needsEscape(static_cast<unsigned char>(text[length]))) ++length;
  return length;
}

void appendEscape(std::string& out, char character) {
  switch (character) {
    case '"': out += "\\\""; break;
    case '\\': out += "\\\\"; break;
    case '\b': out += "\\b"; break;
    case '\f': out += "\\f"; break;
    case '\n': out += "\\n"; break;
    case '\r': out += "\\r"; break;
    case '\t': out += "\\t"; break;
    default: appendCodePointEscape(out, static_cast<unsigned char>(character));
  }
}

void appendIri(std::string& out, std::string_view iri) {
  out += '<';
  if (hasOnlyIriCharacters(iri)) {
    out += iri;
  } else {
    for (const char& character : iri) {
      if (hasOnlyIriCharacters({&character, 1})) {
        out += character;
      } else {
        appendCodePointEscape(out, static_cast<unsigned char>(character));
      }
    }
  }
  out += '>';
}

bool skipOneOf(std::string_view& text, std::string_view characters) {
  const bool found = !text.empty() && characters.find(text.front()) != std::string_view::npos;
  if (found) text.remove_prefix(1);
  return found;
}

bool skipDigits(std::string_view& text) {
  const std::size_t before = text.size();
  while (!text.empty() && text.front() >= '0' && text.front() <= '9') text.remove_prefix(1);
  return text.size() < before;
}

/// The type that the text has as a bare Turtle token (Turtle §2.5.2), or Other.
Datatype typeOfToken(std::string_view text) {
  if (text == "true" || text == "false") return Datatype::Boolean;
  skipOneOf(text, "+-");
  const bool whole = skipDigits(text);
  const bool point = skipOneOf(text, ".");
  if (point ? !skipDigits(text) : !whole) return Datatype::Other;
  if (text.empty()) return point ? Datatype::Decimal : Datatype::Integer;
  if (!skipOneOf(text, "eE")) return Datatype::Other;
  skipOneOf(text, "+-");
  return skipDigits(text) && text.empty() ? Datatype::Double : Datatype::Other;
}

}  // namespace

void appendEscaped(std::string& out, std::string_view text) {
  while (true) {
    const std::size_t plain = plainLength(text);
    out += text.substr(0, plain);
    if (plain == text.size()) return;
    appendEscape(out, text[plain]);
    text.remove_prefix(plain + 1);
  }
}

void appendQuoted(std::string& out, std::string_view text) {
  out += '"';
  appendEscaped(out, text);
  out += '"';
}

void appendCodePointEscape(std::string& out, char32_t codePoint) {
  const bool wide = codePoint > 0xffff;
  out += wide ? "\\U" : "\\u";
  for (int shift = wide ? 28 : 12; shift >= 0; shift -= 4) out += "0123456789ABCDEF"[(codePoint >> shift) & 15];
}

void appendNTriplesTerm(std::string& out, TermView term) {
  if (term.isIri()) return appendIri(out, term.text());
  if (!term.isLiteral()) {
    out += term.key();
    return;
  }
  const std::string_view text = term.text();
  appendQuoted(out, text);
  if (const std::string_view datatype = term.datatype(); !datatype.empty()) {
    out += "^^";
    appendIri(out, datatype);
  } else {
    out += term.key().substr(text.size() + 2);
  }
}

void appendTurtleTerm(std::string& out, TermView term) {
  const Datatype token = term.isLiteral() ? typeOfToken(term.text()) : Datatype::Other;
  if (token != Datatype::Other && token == datatypeOf(term)) {
    out += term.text();
  } else {
    appendNTriplesTerm(out, term);
  }
}

void appendTimeLiteral(std::string& out, Instant time) {
  out += '"';
  appendInstant(out, time);
  out.append("\"^^<").append(vocabulary::xsdDateTime) += '>';
}

}  // namespace weir::report
