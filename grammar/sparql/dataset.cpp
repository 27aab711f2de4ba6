#include "grammar/combinators.hpp"
#include "grammar/sparql/productions.hpp"

namespace weir::syntax {
namespace {

using ast::WindowClause;

bool windowedStream(Parser& in, WindowClause& out) {
  return run(in, rule(iri, out.stream) > rule(window, out.window));
}

bool windowClause(Parser& in, WindowClause& out) {
  const auto name = fill(iri, out.name);
  const auto source = keyword("ON") > -keyword("STREAM") > rule(windowedStream, out);
  return run(in, (keyword("STREAM") > rule(windowedStream, out)) |
                     (keyword("WINDOW") > ((name > source) | (source > keyword("AS") > name))));
}

}  // namespace

bool datasetClause(Parser& in, ast::Query& out) {
  WindowClause clause{.position = in.position()};
  ast::Term graph;
  const auto addGraph = act([&] { (clause.named ? out.fromNamed : out.from).push_back(std::move(graph)); });
  const auto addWindow = act([&] { out.windows.push_back(std::move(clause)); });
  return run(in, keyword("FROM") > -(keyword("NAMED") > set(clause.named, true)) >
                     ((rule(iri, graph) > addGraph) | (rule(windowClause, clause) > addWindow)));
}

}  // namespace weir::syntax
