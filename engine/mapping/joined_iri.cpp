#include "engine/mapping/joined_iri.hpp"

#include <utility>

#include "engine/algebra/syntax.hpp"
#include "engine/rdf/characters.hpp"
#include "grammar/iri.hpp"

namespace weir::mapping {
namespace {

using algebra::isCall;
using ast::Builtin;

/// Constant text, and then perhaps a variable.
struct Piece {
  std::string text;
  std::optional<std::size_t> column;
  bool takesAnyLiteral = false;
  bool isEncoded = false;

  /// Whether the term's text goes into the IRI as it is.
  [[nodiscard]] bool takes(Term term) const {
    if (takesAnyLiteral ? term.datatype() == Datatype::NotLiteral : term.datatype() != Datatype::String) return false;
    const auto isUnreserved = [](char c) { return isAsciiNameCharacter(c) || c == '.' || c == '~'; };
    return isEncoded ? std::ranges::all_of(term.text(), isUnreserved) : hasOnlyIriCharacters(term.text());
  }
};

class JoinedIri final : public Expression {
public:
  JoinedIri(std::vector<Piece> pieces, std::unique_ptr<Expression> general, Dictionary& dictionary)
      : pieces_(std::move(pieces)), general_(std::move(general)), dictionary_(dictionary) {}

  [[nodiscard]] Term evaluate(Row row) const override {
    key_ = '<';
    for (const Piece& piece : pieces_) {
      key_ += piece.text;
      if (!piece.column) continue;
      const Term term = row[*piece.column];
      if (!piece.takes(term)) return general_->evaluate(row);
      key_ += term.text();
    }
    return key_.size() > longest ? general_->evaluate(row) : dictionary_.intern(key_ += '>');
  }

  [[nodiscard]] bool test(Row row) const override { return general_->test(row); }
  void mark() const override { general_->mark(); }

private:
  static constexpr std::size_t longest = 4096;  ///< Well within the limit on computed strings.

  std::vector<Piece> pieces_;
  std::unique_ptr<Expression> general_;
  Dictionary& dictionary_;
  mutable std::string key_;
};

/// Takes the call off the expression, if it is one.
bool unwrap(const ast::Expression*& expression, Builtin builtin) {
  if (!isCall(*expression, builtin)) return false;
  expression = &expression->arguments.front();
  return true;
}

/// Empty unless they are simple enough, and start an absolute IRI.
std::vector<Piece> piecesOf(const ast::Expression& concat, const ExpressionScope& scope) {
  std::vector<Piece> pieces(1);
  for (const ast::Expression& argument : concat.arguments) {
    Piece& piece = pieces.back();
    if (algebra::variablesIn(argument).empty()) {
      const Term constant = compileExpression(argument, scope)->evaluate({});
      if (!Piece().takes(constant)) return {};
      piece.text += constant.text();
      continue;
    }
    const ast::Expression* inner = &argument;
    piece.isEncoded = unwrap(inner, Builtin::EncodeForUri);
    piece.takesAnyLiteral = unwrap(inner, Builtin::Str);
    if (algebra::isVariable(*inner)) piece.column = scope.columnOf(inner->term.value);
    if (!piece.column) return {};
    pieces.emplace_back();
  }
  return isAbsoluteIri(pieces.front().text) ? pieces : std::vector<Piece>();
}

}  // namespace

std::unique_ptr<Expression> compileWithJoinedIri(const ast::Expression& expression, const ExpressionScope& scope) {
  auto general = compileExpression(expression, scope);
  const ast::Expression* inner = &expression;
  if (!unwrap(inner, Builtin::Iri) || !isCall(*inner, Builtin::Concat)) return general;
  std::vector<Piece> pieces = piecesOf(*inner, scope);
  if (pieces.empty()) return general;
  return std::make_unique<JoinedIri>(std::move(pieces), std::move(general), scope.dictionary);
}

}  // namespace weir::mapping
