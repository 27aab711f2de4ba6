#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/rdf/scanner.hpp"

namespace weir {

/// Follows where each token stands, and refuses one that cannot stand there before Serd sees it. Serd has no limit on
/// nesting and overflows the stack, reports some errors while returning success, emits statements that were cut
/// short, and words its errors for programmers.
class TokenOrder {
public:
  TokenOrder(const Scanner& scanner, RdfSyntax syntax, std::size_t maxDepth);

  /// Throws InputError. Returns three times the depth of braces and brackets, plus 0 for a subject or a graph's
  /// name, 1 for a predicate and 2 for an object. So no two terms in use have one number.
  std::size_t accept(const Token& token);

  /// Whether the last token closed a named graph with nothing in it, whose name has the number 0.
  [[nodiscard]] bool closedEmptyGraph() const { return closedEmptyGraph_; }

  /// Whether a new statement comes next, outside any graph.
  [[nodiscard]] bool betweenStatements() const { return frames_.size() == 1 && frames_.back().next == Next::Subject; }

private:
  enum class Scope : std::uint8_t { Document, DefaultGraph, NamedGraph, PropertyList, Collection };

  enum class Next : std::uint8_t {
    Subject,
    GraphName,
    OpenBrace,
    VerbOrOpenBrace,
    Verb,
    VerbOrEnd,
    VerbOrEndOrSemicolon,
    Object,
    Separator,
    GraphOrDot,
    Dot,
    LineEnd,
  };

  struct Frame {
    Scope scope;
    Next next;
    bool empty = true;
  };

  bool acceptInLine(TokenKind kind);
  bool acceptInTurtle(const Token& token);
  bool acceptSubject(const Token& token);
  bool acceptVerb(TokenKind kind);
  bool acceptObject(const Token& token);
  bool acceptEnd(TokenKind kind);
  bool openGraph(Scope scope);
  bool openNested(const Token& token);
  bool moveTo(Next next);
  [[nodiscard]] std::string expected() const;
  [[nodiscard]] std::string_view hint(const Token& token) const;

  const Scanner& scanner_;
  RdfSyntax syntax_;
  std::size_t maxDepth_;
  std::size_t depth_ = 0;
  std::vector<Frame> frames_{{Scope::Document, Next::Subject}};
  std::uint64_t lastLine_ = 0;
  TokenKind lastKind_ = TokenKind::End;
  bool closedEmptyGraph_ = false;
};

}  // namespace weir
