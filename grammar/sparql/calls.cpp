#include <fmt/core.h>

#include "grammar/builtins.hpp"
#include "grammar/combinators.hpp"
#include "grammar/print.hpp"
#include "grammar/sparql/productions.hpp"

namespace weir::syntax {
namespace {

using ast::AggregateFunction;
using ast::Expression;
using Kind = Expression::Kind;

void checkArgumentCount(const Expression& call, std::string_view name, std::size_t fewest, std::size_t most) {
  const std::size_t given = call.arguments.size();
  if (given >= fewest && given <= most) return;
  const std::string wanted = fewest == most ? std::to_string(most) : fmt::format("{} or {}", fewest, most);
  throw InputError(fmt::format("{} takes {} argument{}, not {}", name, wanted, wanted == "1" ? "" : "s", given),
                   call.position);
}

bool commaSeparated(Parser& in, std::vector<Expression>& out) {
  return run(in, append(expression, out) > *(symbol(",") > append(expression, out)));
}

bool argumentList(Parser& in, Expression& out) {
  const auto arguments = rule(commaSeparated, out.arguments);
  const auto distinct = keyword("DISTINCT") > set(out.distinct, true) > arguments;
  return run(in, symbol("(") > set(out.kind, Kind::Function) > -(distinct | arguments) > symbol(")"));
}

bool builtinName(Parser& in, const Signature*& out) {
  if (in.word().empty()) return false;
  for (const Signature& signature : builtinFunctions()) {
    out = &signature;
    if (in.keyword(signature.name)) return true;
  }
  return false;
}

bool builtinFunction(Parser& in, Expression& out) {
  const Signature* signature = nullptr;
  if (!run(in, rule(builtinName, signature) > rule(expressionList, out.arguments))) return false;
  out.kind = Kind::Builtin;
  out.builtin = signature->builtin;
  checkArgumentCount(out, signature->name, signature->fewestArguments, signature->mostArguments);
  if (out.builtin == ast::Builtin::Bound) {
    const Expression& argument = out.arguments.front();
    if (argument.kind != Kind::Term || argument.term.kind != ast::Term::Kind::Variable) {
      throw InputError("BOUND takes a variable", argument.position);
    }
  }
  return true;
}

bool timestamp(Parser& in, Expression& out) {
  if (!run(in, keyword("timestamp") > rule(expressionList, out.arguments))) return false;
  out.kind = Kind::Function;
  out.term = {.kind = ast::Term::Kind::Iri, .value = ast::timestampFunction, .position = out.position};
  checkArgumentCount(out, "timestamp", 3, 3);
  return true;
}

bool aggregateName(Parser& in, Expression& out, bool& isCount, bool& isConcat) {
  using enum AggregateFunction;
  for (const AggregateFunction function : {Count, Sum, Avg, Min, Max, Sample, GroupConcat}) {
    if (!in.keyword(nameOf(function))) continue;
    out.kind = Kind::Aggregate;
    out.aggregate = function;
    isCount = function == Count;
    isConcat = function == GroupConcat;
    return true;
  }
  return false;
}

bool aggregate(Parser& in, Expression& out) {
  bool isCount = false;
  bool isConcat = false;
  const auto distinct = keyword("DISTINCT") > set(out.distinct, true);
  const auto argument = (when(isCount) >> symbol("*")) | append(expression, out.arguments);
  const auto separator =
      (when(isConcat) >> symbol(";")) > keyword("SEPARATOR") > symbol("=") > rule(quotedString, out.separator);
  return run(
      in, rule(aggregateName, out, isCount, isConcat) > symbol("(") > -distinct > argument > -separator > symbol(")"));
}

bool exists(Parser& in, Expression& out) {
  out.position = in.position();
  if (!in.keyword("EXISTS")) return false;
  const auto pattern = std::make_shared<ast::Pattern>();
  if (!groupGraphPattern(in, *pattern)) in.failHere();
  out.kind = Kind::Exists;
  out.pattern = pattern;
  return true;
}

bool notExists(Parser& in, Expression& out) {
  return run(in, keyword("NOT") > set(out.kind, Kind::Builtin) > set(out.builtin, ast::Builtin::Not) >
                     append(exists, out.arguments));
}

}  // namespace

bool expressionList(Parser& in, std::vector<Expression>& out) {
  return run(in, symbol("(") > -rule(commaSeparated, out) > symbol(")"));
}

bool builtinCall(Parser& in, Expression& out) {
  in.adviseOnCall("there is no built-in function of that name");
  out.position = in.position();
  return run(in, "a function call",
             rule(builtinFunction, out) | rule(aggregate, out) | rule(exists, out) | rule(notExists, out) |
                 rule(timestamp, out));
}

bool functionCall(Parser& in, Expression& out) {
  out.position = in.position();
  return run(in, "a function call", rule(iri, out.term) > rule(argumentList, out));
}

bool iriOrFunction(Parser& in, Expression& out) {
  out.position = in.position();
  return run(in, rule(iri, out.term) > -rule(argumentList, out));
}

}  // namespace weir::syntax
