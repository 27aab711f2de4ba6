#include "engine/rdf/fast_lines.hpp"

#include <cstring>

#include "engine/rdf/byte_search.hpp"
#include "engine/rdf/characters.hpp"
#include "engine/rdf/token.hpp"
#include "grammar/iri.hpp"

namespace weir {
namespace {

/// Each step takes the position of a term and returns the position after it, or null if the term is not ordinary.
/// Since the text ends with a line break and no step passes one, none needs to test for the end.
template <typename Search>
class LineReader {
public:
  explicit LineReader(const char* end) : end_(end) {}

  /// Returns the position of the line break.
  const char* statement(const char* p, bool allowGraphs, Statement& out) const {
    if (p = resource(p, out.subject); p == nullptr) return nullptr;
    if (p = skipBlanks(p); *p != '<') return nullptr;
    if (p = resource(p, out.predicate); p == nullptr) return nullptr;
    p = skipBlanks(p);
    if (p = *p == '"' ? literal(p, out.object) : resource(p, out.object); p == nullptr) return nullptr;
    if (p = skipBlanks(p); *p != '.') {
      if (p = allowGraphs ? resource(p, out.graph) : nullptr; p == nullptr) return nullptr;
      if (p = skipBlanks(p); *p != '.') return nullptr;
    }
    p = isLineBreak(p[1]) ? p + 1 : skipBlanks(p + 1);
    return isLineBreak(*p) ? p : nullptr;
  }

private:
  static const char* skipBlanks(const char* p) {
    while (*p == ' ' || *p == '\t') ++p;
    return p;
  }

  [[nodiscard]] std::string_view from(const char* p) const { return {p, end_}; }

  const char* resource(const char* p, TermView& term) const {
    const char* after = *p == '<' ? iri(p) : blank(p);
    if (after != nullptr) term = TermView({p, after});
    return after;
  }

  const char* iri(const char* start) const {
    const char* p = Search::endOfIriCharacters(start + 1, end_);
    while (*p != '>') [[unlikely]] {
      if (p = afterWideCharacter(p); p == nullptr) return nullptr;
      p = Search::endOfIriCharacters(p, end_);
    }
    const std::string_view text(start + 1, p);
    const bool usualScheme =
        text.size() >= 5 && (std::memcmp(start, "<http:", 6) == 0 || std::memcmp(start, "<urn:", 5) == 0);
    return usualScheme || isAbsoluteIri(text) ? p + 1 : nullptr;
  }

  const char* blank(const char* start) const {
    if (start[0] != '_' || start[1] != ':' || start[2] == '-' || !isAsciiNameCharacter(start[2])) return nullptr;
    if (from(start).starts_with(madeUpBlankPrefix)) return nullptr;
    const char* p = start + 3;
    while (isAsciiNameCharacter(*p) || (*p == '.' && isAsciiNameCharacter(p[1]))) ++p;
    return p;
  }

  const char* literal(const char* start, TermView& term) const {
    constexpr std::string_view stringType = "^^<http://www.w3.org/2001/XMLSchema#string>";
    const char* p = Search::endOfStringCharacters(start + 1, end_);
    while (*p != '"') [[unlikely]] {
      if (p = afterWideCharacter(p); p == nullptr) return nullptr;
      p = Search::endOfStringCharacters(p, end_);
    }
    const char* suffix = ++p;
    if (*p == '@') {
      p = language(p);
    } else if (*p == '^') {
      p = p[1] == '^' && p[2] == '<' ? iri(p + 2) : nullptr;
    }
    if (p != nullptr) term = TermView({start, std::string_view(suffix, p) == stringType ? suffix : p});
    return p;
  }

  /// A tag with a capital is not its own key. It stops here, and the caller finds no term or dot after it.
  static const char* language(const char* p) {
    const auto isLower = [](char c) { return c >= 'a' && c <= 'z'; };
    if (!isLower(*++p)) return nullptr;
    while (isLower(*p)) ++p;
    while (*p == '-' && (isLower(p[1]) || isDigit(p[1]))) {
      for (++p; isLower(*p) || isDigit(*p);) ++p;
    }
    return p;
  }

  const char* afterWideCharacter(const char* p) const {
    const std::size_t size = firstCharacter(from(p)).size;
    return size > 1 ? p + size : nullptr;
  }

  const char* end_;
};

template <typename Search>
LinesRead readLines(std::string_view text, std::uint64_t firstLine, bool allowGraphs, std::vector<Statement>& out) {
  const char* const end = text.data() + text.size();
  const LineReader<Search> reader(end);
  const char* p = text.data();
  std::uint64_t line = firstLine;
  for (; p != end; ++line) {
    if (!isLineBreak(*p)) {
      Statement& statement = out.emplace_back();
      statement.line = line;
      const char* lineBreak = reader.statement(p, allowGraphs, statement);
      if (lineBreak == nullptr) {
        out.pop_back();
        break;
      }
      p = lineBreak;
    }
    p += *p == '\r' && p + 1 != end && p[1] == '\n' ? 2 : 1;
  }
  return {static_cast<std::size_t>(p - text.data()), line - firstLine};
}

#ifdef __x86_64__
__attribute__((target("avx2,bmi"), flatten)) LinesRead readLinesWithAvx2(std::string_view text, std::uint64_t firstLine,
                                                                         bool allowGraphs,
                                                                         std::vector<Statement>& out) {
  return readLines<Avx2Search>(text, firstLine, allowGraphs, out);
}
#endif

}  // namespace

InstructionSet bestInstructionSet() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi")) return InstructionSet::Avx2;
#endif
  return InstructionSet::Portable;
}

LinesRead readOrdinaryLines(std::string_view text, std::uint64_t firstLine, bool allowGraphs,
                            std::vector<Statement>& out, [[maybe_unused]] InstructionSet instructions) {
#ifdef __x86_64__
  if (instructions == InstructionSet::Avx2) return readLinesWithAvx2(text, firstLine, allowGraphs, out);
#endif
  return readLines<PortableSearch>(text, firstLine, allowGraphs, out);
}

}  // namespace weir
