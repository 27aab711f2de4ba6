#include "engine/rdf/token_order.hpp"

namespace weir {
namespace {

bool isResource(TokenKind kind) {
  return kind == TokenKind::Iri || kind == TokenKind::Blank;
}

bool isTerm(TokenKind kind) {
  return isResource(kind) || kind == TokenKind::Literal;
}

}  // namespace

TokenOrder::TokenOrder(const Scanner& scanner, RdfSyntax syntax, std::size_t maxDepth)
    : scanner_(scanner), syntax_(syntax), maxDepth_(maxDepth) {}

std::size_t TokenOrder::accept(const Token& token) {
  const Next role = frames_.back().next;
  const std::size_t place = role == Next::Subject || role == Next::GraphName ? 0
                            : role == Next::Object                           ? 2
                            : role == Next::GraphOrDot                       ? 3
                                                                             : 1;
  closedEmptyGraph_ = false;
  if (!(isLineSyntax(syntax_) ? acceptInLine(token.kind) : acceptInTurtle(token))) {
    scanner_.refuse(token, expected(), hint(token));
  }
  lastLine_ = token.line;
  lastKind_ = token.kind;
  return (frames_.size() - 1) * 3 + place;
}

bool TokenOrder::acceptInLine(TokenKind kind) {
  switch (frames_.back().next) {
    case Next::Subject: return kind == TokenKind::End || (isResource(kind) && moveTo(Next::Verb));
    case Next::Verb: return kind == TokenKind::Iri && moveTo(Next::Object);
    case Next::Object: return isTerm(kind) && moveTo(syntax_ == RdfSyntax::NQuads ? Next::GraphOrDot : Next::Dot);
    case Next::GraphOrDot:
      return isResource(kind) ? moveTo(Next::Dot) : kind == TokenKind::Dot && moveTo(Next::LineEnd);
    case Next::Dot: return kind == TokenKind::Dot && moveTo(Next::LineEnd);
    default: return kind == TokenKind::End && moveTo(Next::Subject);
  }
}

bool TokenOrder::acceptInTurtle(const Token& token) {
  const TokenKind kind = token.kind;
  switch (frames_.back().next) {
    case Next::Subject: return acceptSubject(token);
    case Next::GraphName: return isResource(kind) && moveTo(Next::OpenBrace);
    case Next::OpenBrace: return kind == TokenKind::OpenBrace && openGraph(Scope::NamedGraph);
    case Next::VerbOrOpenBrace: return kind == TokenKind::OpenBrace ? openGraph(Scope::NamedGraph) : acceptVerb(kind);
    case Next::Verb: return acceptVerb(kind);
    case Next::VerbOrEnd: return acceptVerb(kind) || acceptEnd(kind);
    case Next::VerbOrEndOrSemicolon: return kind == TokenKind::Semicolon || acceptVerb(kind) || acceptEnd(kind);
    case Next::Object: return acceptObject(token);
    default:
      if (kind == TokenKind::Comma) return moveTo(Next::Object);
      return kind == TokenKind::Semicolon ? moveTo(Next::VerbOrEndOrSemicolon) : acceptEnd(kind);
  }
}

bool TokenOrder::acceptSubject(const Token& token) {
  const bool atTop = frames_.size() == 1;
  const bool graphMayOpen = atTop && syntax_ == RdfSyntax::TriG;
  if (token.kind == TokenKind::CloseBrace) return acceptEnd(token.kind);
  frames_.back().empty = false;
  switch (token.kind) {
    case TokenKind::Iri:
    case TokenKind::Blank: return moveTo(graphMayOpen ? Next::VerbOrOpenBrace : Next::Verb);
    case TokenKind::OpenBracket: return moveTo(Next::VerbOrEnd) && openNested(token);
    case TokenKind::OpenParenthesis: return moveTo(Next::Verb) && openNested(token);
    case TokenKind::GraphKeyword: return graphMayOpen && moveTo(Next::GraphName);
    case TokenKind::OpenBrace: return graphMayOpen && openGraph(Scope::DefaultGraph);
    case TokenKind::Directive:
    case TokenKind::End: return atTop;
    default: return false;
  }
}

bool TokenOrder::acceptVerb(TokenKind kind) {
  return (kind == TokenKind::Iri || kind == TokenKind::TypeKeyword) && moveTo(Next::Object);
}

bool TokenOrder::acceptObject(const Token& token) {
  const bool opens = token.kind == TokenKind::OpenBracket || token.kind == TokenKind::OpenParenthesis;
  if (!opens && !isTerm(token.kind)) return frames_.back().scope == Scope::Collection && acceptEnd(token.kind);
  if (frames_.back().scope != Scope::Collection) moveTo(Next::Separator);
  return !opens || openNested(token);
}

bool TokenOrder::acceptEnd(TokenKind kind) {
  const Frame frame = frames_.back();
  if (frame.scope == Scope::PropertyList || frame.scope == Scope::Collection) {
    if (kind != (frame.scope == Scope::Collection ? TokenKind::CloseParenthesis : TokenKind::CloseBracket))
      return false;
    --depth_;
  } else {
    if (kind == TokenKind::Dot) return moveTo(Next::Subject);
    if (kind != TokenKind::CloseBrace || frame.scope == Scope::Document) return false;
    closedEmptyGraph_ = frame.scope == Scope::NamedGraph && frame.empty;
  }
  frames_.pop_back();
  return true;
}

bool TokenOrder::openGraph(Scope scope) {
  moveTo(Next::Subject);
  frames_.push_back({scope, Next::Subject});
  return true;
}

bool TokenOrder::openNested(const Token& token) {
  if (++depth_ > maxDepth_) scanner_.refuse(token, "at most " + std::to_string(maxDepth_) + " levels of nesting");
  frames_.push_back(token.kind == TokenKind::OpenBracket ? Frame{Scope::PropertyList, Next::Verb}
                                                         : Frame{Scope::Collection, Next::Object});
  return true;
}

bool TokenOrder::moveTo(Next next) {
  frames_.back().next = next;
  return true;
}

std::string TokenOrder::expected() const {
  const Scope scope = frames_.back().scope;
  const std::string end = scope == Scope::PropertyList ? "']'" : "'.'";
  switch (frames_.back().next) {
    case Next::Subject: return scope == Scope::Document ? "a subject" : "a subject or '}'";
    case Next::GraphName: return "the graph's name";
    case Next::OpenBrace: return "'{'";
    case Next::VerbOrOpenBrace:
    case Next::Verb: return "a predicate";
    case Next::VerbOrEnd:
    case Next::VerbOrEndOrSemicolon: return "a predicate or " + end;
    case Next::Object: return scope == Scope::Collection ? "an item or ')'" : "an object";
    case Next::Separator: return "',', ';' or " + end;
    case Next::GraphOrDot: return "a graph's name or '.'";
    case Next::Dot: return "'.'";
    default: return "the end of the line";
  }
}

std::string_view TokenOrder::hint(const Token& token) const {
  const Next next = frames_.back().next;
  const bool atTop = frames_.size() == 1;
  if (next == Next::Object && token.kind == TokenKind::OpenBrace) return "N3's formulas are not supported";
  if (syntax_ == RdfSyntax::Turtle && (token.kind == TokenKind::OpenBrace || token.kind == TokenKind::GraphKeyword)) {
    return "Turtle has no graphs, so read this as TriG (application/trig, .trig)";
  }
  if (syntax_ == RdfSyntax::NTriples && next == Next::Dot && isResource(token.kind)) {
    return "N-Triples has no graphs, so read this as N-Quads (application/n-quads, .nq)";
  }
  if (next == Next::Separator && atTop && isResource(token.kind) && token.line == lastLine_) {
    return "only N-Quads takes a fourth term, and it has no prefixes, relative IRIs or bare numbers";
  }
  if (next == Next::Subject && token.kind == TokenKind::Dot) {
    return lastKind_ == TokenKind::CloseBrace ? "no dot follows a graph, and N3's formulas are not supported"
                                              : "no dot follows a graph, PREFIX or BASE";
  }
  if (lastKind_ == TokenKind::CloseBrace) return "N3's formulas are not supported";
  if (token.kind == TokenKind::Directive && !atTop) return "declarations stand outside graphs and brackets";
  return {};
}

}  // namespace weir
