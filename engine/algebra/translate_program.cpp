#include "engine/algebra/translate_program.hpp"

#include "engine/algebra/dataset.hpp"
#include "engine/algebra/syntax.hpp"
#include "grammar/program.hpp"

namespace weir::algebra {
namespace {

constexpr const char* placeVariable = ".place";

void addSourcesOf(const ast::Goal& goal, std::vector<ast::Term>& names) {
  if (goal.kind == ast::Goal::Kind::Source && goal.terms[0].kind == ast::Term::Kind::Iri)
    names.push_back(goal.terms[0]);
  for (const ast::Goal& part : goal.parts) addSourcesOf(part, names);
}

std::vector<ast::Term> staticGraphsOf(const ast::Query& query, const Source& named) {
  std::vector<ast::Term> names;
  addSourcesOf(query.program->main.body, names);
  std::erase_if(names, [&](const ast::Term& name) {
    return std::ranges::count(named.windows, keyOf(name), &NamedWindow::name) != 0;
  });
  names.insert(names.end(), query.from.begin(), query.from.end());
  names.insert(names.end(), query.fromNamed.begin(), query.fromNamed.end());
  return names;
}

/// The static graphs, then the windows.
std::vector<std::string> listedBy(const ast::Query& query, const Source& named) {
  std::vector<std::string> keys;
  keys.reserve(query.fromNamed.size() + named.windows.size());
  Variables seen;
  for (const ast::Term& graph : query.fromNamed) keys.push_back(keyOf(graph));
  for (const NamedWindow& window : named.windows) keys.push_back(window.name);
  std::erase_if(keys, [&](const std::string& key) { return !seen.insert(key).second; });
  return keys;
}

}  // namespace

Query translateProgram(const ast::Query& query) {
  const bool isXaLib = query.language == ast::Language::XaLib;
  Dataset dataset(query, {}, From::KeepsNamedGraphs);
  const Place anyName{"name"};
  Search search{query.program, query.language, dataset.defaultGraph(), dataset.namedGraphs(anyName)};
  for (const NamedWindow& window : dataset.namedWindows(anyName).windows) search.namedGraphs.windows.push_back(window);
  search.namedGraphs.allNamedGraphs |= isXaLib;  // With only limits what an unbound selector ranges over.
  search.listed = listedBy(query, search.namedGraphs);
  for (const ast::Projection& each : query.select.projection) search.columns.push_back(each.variable.value);
  search.distinct = query.select.distinct;
  search.limit = query.select.limit;

  Query result{.columns = search.columns, .windows = dataset.windows()};
  if (isXaLib) result.order = {{placeVariable}};
  result.graphsNamed = staticGraphsOf(query, search.namedGraphs);
  result.nodes.push_back({std::move(search), {}, {result.columns.begin(), result.columns.end()}, {}});
  return result;
}

}  // namespace weir::algebra
