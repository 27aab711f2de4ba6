#include "grammar/combinators.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/sparql/validate.hpp"

namespace weir::syntax {
namespace {

bool projection(Parser& in, ast::Projection& out) {
  in.adviseOnCall("a computed column needs brackets and a name, as in (COUNT(*) AS ?n)");
  const auto name = rule(variable, out.variable);
  const auto computed = symbol("(") > fill(expression, out.expression) > keyword("AS") > name > symbol(")");
  return run(in, name) || run(in, "(expression AS ?variable)", computed);
}

}  // namespace

bool distinctOrReduced(Parser& in, ast::Select& out) {
  return run(in, (keyword("DISTINCT") > set(out.distinct, true)) | (keyword("REDUCED") > set(out.reduced, true)));
}

bool projections(Parser& in, ast::Select& out) {
  return run(in, +append(projection, out.projection) | symbol("*"));
}

bool whereClause(Parser& in, ast::Select& out) {
  const auto group = rule(groupGraphPattern, out.where);
  return run(in, (keyword("WHERE") > group) | group);
}

bool subSelect(Parser& in, ast::Pattern& out) {
  out.position = in.position();
  if (!run(in, {}, keyword("SELECT"))) return false;
  const auto select = std::make_shared<ast::Select>();
  select->position = out.position;
  run(in, -rule(distinctOrReduced, *select) > rule(projections, *select) > rule(whereClause, *select) >
              rule(solutionModifiers, *select));
  checkProjection(*select);
  out.kind = ast::Pattern::Kind::Subselect;
  out.select = select;
  return true;
}

}  // namespace weir::syntax
