// The patterns that are made of terms.

#include <fmt/core.h>

#include "grammar/combinators.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/tequila/productions.hpp"

namespace weir::syntax::tequila {
namespace {

using ast::Goal;
using ast::Term;
using Kind = Goal::Kind;

/// §2.11: it is evaluated first, and an error leaves the pattern without a solution.
bool computed(Parser& in, Goal& group, Term& out) {
  Goal goal{.kind = Kind::Unify, .position = in.position()};
  if (!brackettedExpression(in, goal.expression.emplace())) return false;
  out = {.value = fmt::format(".{}:{}", goal.position.line, goal.position.column), .position = goal.position};
  goal.terms = {out};
  in.countExpansion(sizeof goal);
  group.parts.push_back(std::move(goal));
  return true;
}

bool operand(Parser& in, Goal& group, Term& out) {
  return run(in, "a term",
             rule(variableOrIri, out) | rule(literal, out) | rule(blankLabel, out) | rule(computed, group, out));
}

bool verb(Parser& in, Goal& group, Term& out) {
  const auto type = keyword("a") > set(out, rdfTerm("type", in.position()));
  return run(in, "a predicate", type | rule(operand, group, out));
}

Term shadow(std::string_view name, Position position) {
  return {.kind = Term::Kind::Iri, .value = fmt::format("{}{}", vocabulary, name), .position = position};
}

/// A uniplet (§2.8), or triplets with one subject, abbreviated as in SPARQL.
bool statement(Parser& in, Kind kind, Goal& group) {
  const Position position = in.position();
  Term subject;
  Term predicate;
  Term object;
  const auto add = [&](std::vector<Term> terms) {
    for (const Term& term : terms) in.countExpansion(sizeof(Goal) + term.value.size());
    group.parts.push_back({.kind = kind, .terms = std::move(terms), .position = position});
  };
  const auto oneObject = rule(operand, group, object) > act([&] { add({subject, predicate, object}); });
  const auto property = rule(verb, group, predicate) > oneObject > *(symbol(",") > oneObject);
  const auto uniplet =
      act([&] { add({shadow("shadowSubject", position), shadow("shadowPredicate", position), subject}); });
  return run(
      in, rule(operand, group, subject) > ((property > *(symbol(";") > -property)) | uniplet) > rule(endOfStatement));
}

bool nameOrVariable(Parser& in, Goal& group, Term& out) {
  return run(in, rule(variableOrIri, out) | rule(computed, group, out));
}

}  // namespace

bool endOfStatement(Parser& in) {
  return in.symbol(".") || in.rest().starts_with('}');
}

bool triplets(Parser& in, Goal& out) {
  return statement(in, Kind::Triplet, out);
}

bool construct(Parser& in, Goal& out) {
  constexpr static Kind kind = Kind::Construct;
  const auto one = rule(statement, kind, out);
  return run(in, keyword("construct") > ((symbol("{") > *one > symbol("}")) | one));
}

bool use(Parser& in, Goal& out) {
  Goal call{.kind = Kind::Use, .position = in.position()};
  Term term;
  const auto keep = act([&] { call.terms.push_back(std::move(term)); });
  const auto argument = rule(operand, out, term) > keep;
  const auto arguments = symbol("(") > -(argument > *(symbol(",") > argument)) > symbol(")");
  return run(in, keyword("use") > rule(nameOrVariable, out, term) > keep > arguments >
                     act([&] { out.parts.push_back(std::move(call)); }));
}

bool source(Parser& in, Goal& out) {
  Goal goal{.kind = Kind::Source, .terms = {Term()}, .position = in.position()};
  return run(in, keyword("source") > rule(nameOrVariable, out, goal.terms[0]) >
                     act([&] { out.parts.push_back(std::move(goal)); }));
}

}  // namespace weir::syntax::tequila
