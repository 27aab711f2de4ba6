#pragma once

#include <array>
#include <map>
#include <set>

#include "engine/term/dictionary.hpp"
#include "grammar/ast.hpp"

namespace weir::test {

/// SPARQL 1.1 §18 as a slow program, which shares only the parser and the values' arithmetic with the engine.
/// A window is a graph by its name. Ties under LIMIT are left to the query to rule out.
class Reference {
public:
  using Solution = std::map<std::string, std::string>;
  using Solutions = std::vector<Solution>;
  using Graph = std::set<std::array<std::string, 3>>;

  /// By key. The default graph's is empty.
  std::map<std::string, Graph> graphs;
  std::map<std::string, Graph> windows;

  Solutions select(const ast::Select& select) { return this->select(select, graphs[""]); }

private:
  using Pairs = std::vector<std::array<std::string, 2>>;

  Solutions select(const ast::Select& select, const Graph& graph);
  Solutions grouped(const Solutions& input, const ast::Select& select, const Graph& graph);
  Solutions group(const ast::Pattern& pattern, const Graph& graph, const Solution& outer, bool withFilters = true);
  Solutions member(const ast::Pattern& member, const Graph& graph, const Solution& outer);
  bool passes(const ast::Pattern& group, const Solution& solution, const Graph& graph);
  Pairs pairs(const ast::Path& path, const Graph& graph, const std::set<std::string>& nodes);
  std::string value(const ast::Expression& expression, const Solution& solution, const Graph& graph,
                    const Solutions& group = {});

  Dictionary dictionary_;
};

}  // namespace weir::test
