#include "engine/mapping/recognise.hpp"

#include "engine/rdf/recognise.hpp"

namespace weir::mapping {
namespace {

constexpr std::size_t farthest = 64 * 1024;

/// Looks ahead without moving the input's cursor, and no further than it must, since the source may be slow.
class Scout {
public:
  explicit Scout(TextInput& input) : input_(input) {}

  int next() { return ahead_ < farthest ? input_.peek(ahead_) : TextInput::endOfText; }

  template <typename Test>
  std::string take(Test test) {
    std::string taken;
    for (; next() != TextInput::endOfText && test(next()); ++ahead_) taken += static_cast<char>(next());
    return taken;
  }

  void skipSpaceAndComments() {
    for (take(isSpace); next() == '#'; take(isSpace)) take([](int c) { return !isLineBreak(c); });
  }

  void step() { ++ahead_; }

private:
  TextInput& input_;
  std::size_t ahead_ = 0;
};

/// Until a prefix is declared, a term of Turtle can only start so.
bool startsTerm(int c) {
  return c == '<' || c == '_' || c == '[' || c == '(';
}

Shape shapeAfterBracket(Scout& scout) {
  scout.step();
  scout.skipSpaceAndComments();
  const int c = scout.next();
  return startsTerm(c) || c == ']' || c == '}' || c == 'a' ? Shape::Rdf : Shape::Json;
}

bool isDirective(Scout& scout) {
  const std::string word = asciiLowerCase(scout.take([](int c) { return isLetter(c) || c == '@'; }));
  if (word == "@prefix" || word == "@base") return true;
  if (word != "prefix" && word != "base" && word != "graph") return false;
  scout.skipSpaceAndComments();
  if (word != "prefix") return startsTerm(scout.next());
  scout.take([](int c) { return isAsciiNameCharacter(c) || c == '.' || c >= 0x80; });
  return scout.next() == ':';
}

bool isIriKey(std::string_view key) {
  return key.find("://") != std::string_view::npos || key.starts_with("urn:") || key.starts_with("_:");
}

}  // namespace

Shape recogniseShape(TextInput& input) {
  const SyntaxFamily family = recogniseFamily(input);
  if (family != SyntaxFamily::Turtle) return family == SyntaxFamily::Json ? Shape::Json : Shape::Rdf;
  Scout scout(input);
  scout.skipSpaceAndComments();
  const int first = scout.next();
  if (first == '{' || first == '[') return shapeAfterBracket(scout);
  if (first == '<' || first == TextInput::endOfText) return Shape::Rdf;
  if (first != '_' && first != '(' && first != '/') return isDirective(scout) ? Shape::Rdf : Shape::Csv;
  scout.step();
  if (first == '/') return scout.next() == '/' ? Shape::Json : Shape::Csv;
  if (first == '_') return scout.next() == ':' ? Shape::Rdf : Shape::Csv;
  scout.skipSpaceAndComments();
  return startsTerm(scout.next()) || scout.next() == ')' ? Shape::Rdf : Shape::Csv;
}

bool isRdfObject(const json::Value& object) {
  bool hasIri = false;
  bool hasPlainKey = false;
  for (const json::Member member : object.members()) {
    const std::string_view key = member.key.text();
    if (key == "@context" || key == "@graph") return true;
    hasIri |= isIriKey(key);
    hasPlainKey |= !key.starts_with('@') && key.find(':') == std::string_view::npos;
  }
  return hasIri && !hasPlainKey;
}

}  // namespace weir::mapping
