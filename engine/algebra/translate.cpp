#include "engine/algebra/translate.hpp"

#include "engine/algebra/translate_program.hpp"
#include "engine/algebra/translator.hpp"
#include "grammar/scope.hpp"

namespace weir::algebra {
namespace {

std::vector<Variable> columnsOf(const ast::Query& query) {
  if (query.form == ast::QueryForm::Ask) return {};
  std::vector<Variable> columns = projectedVariables(query.select);
  if (query.form != ast::QueryForm::Describe || query.described.empty()) return columns;
  std::erase_if(columns, [&](const Variable& column) {
    return std::ranges::none_of(query.described, [&](const ast::Term& term) {
      return term.kind == ast::Term::Kind::Variable && term.value == column;
    });
  });
  return columns;
}

}  // namespace

Translator::Translator(const ast::Query& query, std::vector<std::string> streams, From from)
    : query_(query), dataset_(query, std::move(streams), from), graphsNamed_(query.from) {
  graphsNamed_.insert(graphsNamed_.end(), query.fromNamed.begin(), query.fromNamed.end());
}

Query Translator::run() {
  const Names names;
  const Scope scope{&names, dataset_.defaultGraph()};
  Query result;
  result.columns = columnsOf(query_);
  if (query_.form != ast::QueryForm::Select && query_.form != ast::QueryForm::Ask) {
    for (const ast::GroupKey& key : query_.select.groupBy) {
      if (key.alias && query_.described.empty()) result.columns.push_back(key.alias->value);
    }
  }
  Solutions solutions = select(query_.select, {result.columns.begin(), result.columns.end()}, scope);
  result.root = build_.close(solutions.node);
  result.order = std::move(solutions.order);
  if (query_.form == ast::QueryForm::Describe) {
    Source everywhere = dataset_.allWindows();
    everywhere.graphs = scope.source.graphs;
    result.descriptions = Scan{everywhere, {".subject"}, {".predicate"}, {".object"}};
    build_.scan(*result.descriptions);
  }
  result.nodes = build_.takeNodes();
  result.windows = dataset_.windows();
  result.graphsNamed = std::move(graphsNamed_);
  result.warnings = dataset_.unreadWindows(result.nodes);
  return result;
}

Query translate(const ast::Query& query, std::vector<std::string> streams, From from) {
  if (query.program) return translateProgram(query);
  return Translator(query, std::move(streams), from).run();
}

}  // namespace weir::algebra
