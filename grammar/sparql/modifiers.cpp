#include "grammar/combinators.hpp"
#include "grammar/print.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/sparql/validate.hpp"

namespace weir::syntax {
namespace {

using ast::AggregateClause;

bool functionName(Parser& in, AggregateClause& out, bool& isCount) {
  using enum ast::AggregateFunction;
  for (const ast::AggregateFunction function : {Count, Sum, Avg, Min, Max}) {
    if (!in.keyword(nameOf(function))) continue;
    out.function = function;
    isCount = function == Count;
    return true;
  }
  return false;
}

bool aggregateFunction(Parser& in, AggregateClause& out) {
  bool isCount = false;
  const auto distinct = keyword("DISTINCT") > set(out.distinct, true);
  const auto argument = (when(isCount) >> symbol("*")) | fill(expression, out.argument);
  return run(in, rule(functionName, out, isCount) > -(symbol("(") > -distinct > argument > symbol(")")));
}

bool aggregateGroup(Parser& in, std::vector<ast::Term>& out) {
  const auto member = append(variable, out);
  return run(in, member | (symbol("{") > -(member > *(member | (symbol(",") > member))) > symbol("}")));
}

bool aggregateClause(Parser& in, AggregateClause& out) {
  out.position = in.position();
  const auto head = symbol("(") > rule(variable, out.variable) > symbol(",") > rule(aggregateFunction, out) >
                    -(symbol(",") > rule(aggregateGroup, out.group)) > symbol(")");
  const auto filter = keyword("FILTER") > append(constraint, out.filters);
  return run(in, keyword("AGGREGATE") > symbol("{") > head > *filter > symbol("}"));
}

bool groupCondition(Parser& in, ast::GroupKey& out) {
  ast::Expression& key = out.expression;
  const auto computed =
      symbol("(") > rule(expression, key) > -(keyword("AS") > fill(variable, out.alias)) > symbol(")");
  return run(in, rule(variableExpression, key) | computed | rule(builtinCall, key) | rule(functionCall, key));
}

bool orderCondition(Parser& in, ast::OrderKey& out) {
  ast::Expression& key = out.expression;
  const auto direction = keyword("ASC") | (keyword("DESC") > set(out.descending, true));
  return run(in, rule(variableExpression, key) | (direction > rule(brackettedExpression, key)) | rule(constraint, key));
}

bool limitAndOffset(Parser& in, ast::Select& out) {
  const auto limit = keyword("LIMIT") > fill(count, out.limit);
  const auto offset = keyword("OFFSET") > rule(count, out.offset);
  return run(in, (limit > -offset) | (offset > -limit));
}

}  // namespace

bool solutionModifiers(Parser& in, ast::Select& out) {
  const auto groupBy = keyword("GROUP") > keyword("BY") > +append(groupCondition, out.groupBy);
  const auto having = keyword("HAVING") > +append(constraint, out.having);
  const auto orderBy = keyword("ORDER") > keyword("BY") > +append(orderCondition, out.orderBy);
  run(in, *append(aggregateClause, out.aggregateClauses) > -groupBy > -having > -orderBy > -rule(limitAndOffset, out) >
              -fill(inlineData, out.values));
  completeAggregateClauses(out);
  checkModifiers(out);
  return true;
}

}  // namespace weir::syntax
