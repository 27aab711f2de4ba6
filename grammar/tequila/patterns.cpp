// The patterns that are made of patterns, by the priorities of §2.9.

#include <algorithm>
#include <set>

#include "grammar/combinators.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/tequila/productions.hpp"

namespace weir::syntax::tequila {
namespace {

using ast::Goal;
using Kind = Goal::Kind;
using Production = bool (*)(Parser&, Goal&);

bool pattern(Parser& in, Goal& out);

/// Makes the goal so far the first part of another.
void wrap(Goal& out, Kind kind) {
  Goal outer{.kind = kind, .position = out.position};
  outer.parts.push_back(std::move(out));
  out = std::move(outer);
}

bool compound(Parser& in, Goal& out) {
  out.position = in.position();
  const auto dot = Step([](Parser& at) { return run(at, {}, symbol(".")); });
  return run(in, symbol("{") > *(append(pattern, out.parts) > -dot) > symbol("}"));
}

bool filter(Parser& in, Goal& out) {
  return run(in,
             keyword("filter") > set(out.kind, Kind::Filter) > fill(expression, out.expression) > rule(endOfStatement));
}

bool get(Parser& in, Goal& out) {
  out.position = in.position();
  return run(in, keyword("get") > set(out.kind, Kind::Get) > append(compound, out.parts));
}

bool unary(Parser& in, Goal& out) {
  out.position = in.position();
  const auto prefix = (keyword("any") > set(out.kind, Kind::Any)) | (keyword("match") > set(out.kind, Kind::Match)) |
                      (keyword("optional") > set(out.kind, Kind::Optional));
  const auto prefixed = prefix > act([&] { in.descend(); }) > append(unary, out.parts) > act([&] { in.ascend(); });
  return run(in, "a pattern",
             prefixed | rule(get, out) | rule(compound, out) | rule(filter, out) | rule(construct, out) |
                 rule(use, out) | rule(source, out) | rule(triplets, out));
}

/// Takes what follows a first operand, into one goal for all operands. Returns whether there is any.
bool moreOperands(Parser& in, Goal& out, const char* word, Kind kind, Production operand) {
  const auto sign = Step([word](Parser& at) { return run(at, {}, keyword(word)); });
  const auto next = append(operand, out.parts);
  return run(in, sign > act([&] { wrap(out, kind); }) > next > *(sign > next));
}

/// §2.8: `a where b` is `match b`, then `a`.
bool conditions(Parser& in, Goal& out) {
  if (!moreOperands(in, out, "where", Kind::Group, unary)) return false;
  for (std::size_t n = 1; n < out.parts.size(); ++n) wrap(out.parts[n], Kind::Match);
  std::ranges::reverse(out.parts);
  return true;
}

bool wherePattern(Parser& in, Goal& out) {
  return run(in, rule(unary, out) > -rule(conditions, out));
}

bool chain(Parser& in, Goal& out, const char* word, Kind kind, Production operand) {
  if (!operand(in, out)) return false;
  moreOperands(in, out, word, kind, operand);
  return true;
}

bool fromPattern(Parser& in, Goal& out) {
  return chain(in, out, "from", Kind::From, wherePattern);
}

bool elsePattern(Parser& in, Goal& out) {
  return chain(in, out, "else", Kind::Else, fromPattern);
}

bool pattern(Parser& in, Goal& out) {
  return chain(in, out, "union", Kind::Union, elsePattern);
}

/// §2.8: the `get` around `get … where … from …` may be left out.
bool queryPattern(Parser& in, Goal& out) {
  if (!get(in, out)) return false;
  conditions(in, out);
  moreOperands(in, out, "from", Kind::From, wherePattern);
  if (out.kind != Kind::Get) wrap(out, Kind::Get);
  return true;
}

/// Reads a definition's body, and collects the queries in its expressions.
bool body(Parser& in, ast::Definition& out, Production production) {
  in.tequilaOperand = [&out](Parser& at, ast::Expression& operand) {
    if (blankLabel(at, operand.term)) return true;
    Goal query;
    if (!queryPattern(at, query)) return false;
    operand.term = {.value = ast::queryVariable(out.queries.size()), .position = query.position};
    out.queries.push_back(std::move(query));
    return true;
  };
  return production(in, out.body);
}

}  // namespace

bool definition(Parser& in, ast::Definition& out) {
  const auto parameter = append(variable, out.parameters);
  const auto parameters = symbol("(") > -(parameter > *(symbol(",") > parameter)) > symbol(")");
  const auto name = Step([&out](Parser& at) { return run(at, "the IRI of a named pattern", rule(iri, out.name)); });
  if (!run(in, name > parameters > Step([&out](Parser& at) { return body(at, out, compound); }))) return false;
  std::set<std::string> seen;
  for (const ast::Term& each : out.parameters) {
    if (!seen.insert(each.value).second) throw InputError("?" + each.value + " is a parameter twice", each.position);
  }
  return true;
}

bool mainQuery(Parser& in, ast::Definition& out) {
  return body(in, out, queryPattern);
}

}  // namespace weir::syntax::tequila
