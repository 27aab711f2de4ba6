// Plans the operators that probe their inputs, and the triple patterns that they probe.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/algebra/syntax.hpp"
#include "engine/operator/join.hpp"
#include "engine/plan/planner.hpp"
#include "engine/remote/fetched_graph.hpp"
#include "grammar/print.hpp"

namespace weir {
namespace {

std::string textOf(const algebra::Place& place) {
  return place.variable.empty() ? place.constant : "?" + place.variable;
}

std::string textOf(const algebra::Scan& scan, const algebra::Query& query) {
  const algebra::Source& source = scan.source;
  std::vector<std::string> places;
  places.reserve(source.windows.size() + source.graphs.size() + 1);
  for (const algebra::NamedWindow& window : source.windows) {
    places.push_back(
        fmt::format("<{}> {}", query.windows[window.index].stream, toText(query.windows[window.index].window)));
  }
  for (const std::string& graph : source.graphs) places.push_back(graph.empty() ? "the default graph" : graph);
  if (source.allNamedGraphs) places.emplace_back("the named graphs");
  if (places.empty()) places.emplace_back("no graph");
  std::string text = fmt::format("{} {} {}", textOf(scan.subject), textOf(scan.predicate), textOf(scan.object));
  if (source.element.isUsed()) text = fmt::format("GRAPH {} {{ {} }}", textOf(source.element), text);
  return fmt::format("{} in {}", text, fmt::join(places, ", "));
}

std::string textOf(const std::vector<const ast::Expression*>& filters) {
  std::string text;
  for (const ast::Expression* filter : filters)
    text += fmt::format("{}FILTER({})", text.empty() ? "" : " ", toText(*filter));
  return text;
}

std::vector<const ast::Expression*> filtersOf(const algebra::Join& join) {
  std::vector<const ast::Expression*> filters;
  filters.reserve(join.filters.size());
  for (const ast::Expression& filter : join.filters) filters.push_back(&filter);
  return filters;
}

}  // namespace

const algebra::Scan* Planner::onlyScanOf(algebra::NodeId id) const {
  const algebra::Node& node = query_.nodes[id];
  const auto* join = std::get_if<algebra::Join>(&node.operation);
  if (!join || !join->filters.empty() || node.inputs.size() != 1) return nullptr;
  return std::get_if<algebra::Scan>(&query_.nodes[node.inputs.front()].operation);
}

Relation& Planner::relationOf(const Operator& input) {
  return *pipeline_.relations_.emplace_back(materialise(input));
}

PatternRelation& Planner::planScan(const algebra::Scan& scan,
                                   const std::vector<const ast::Expression*>& windowFilters) {
  const algebra::Source& source = scan.source;
  const std::array<algebra::Place, PatternShape::PartCount> places{scan.subject,   scan.predicate, scan.object,
                                                                   {source.graph}, source.element, {scan.time}};
  Schema schema;
  PatternShape shape;
  for (std::size_t part = 0; part < places.size(); ++part) {
    const auto& [variable, constant] = places[part];
    const bool repeats = schema.columnOf(variable) != noColumn;
    if (!variable.empty() && !repeats) schema.add(variable, true);
    shape.parts[part] = {pipeline_.constant(constant), schema.columnOf(variable), repeats};
  }
  shape.width = schema.width();

  std::optional<StaticPattern> stored;
  if (source.readsStore()) {
    std::vector<Term> graphs;
    graphs.reserve(source.graphs.size());
    for (const std::string& graph : source.graphs) graphs.push_back(pipeline_.constant(graph));
    stored.emplace(resources_.store, shape, source.allNamedGraphs ? std::nullopt : std::optional(graphs));
  }
  std::string text = textOf(scan, query_);
  if (!windowFilters.empty()) text += " " + textOf(windowFilters);
  auto relation = std::make_unique<PatternRelation>(schema, std::move(stored), std::move(text));

  WindowPattern pattern{shape, {}, std::ranges::count(source.elementNames, scan.subject) != 0, &relation->inbox()};
  if (!scan.key.empty()) {
    const auto* const keyPlace = std::ranges::find_if(places, [&](const algebra::Place& place) {
      return place.variable == scan.key && &place != &places[PatternShape::Graph];
    });
    pattern.owner = query_.part;
    pattern.keyPart = static_cast<PatternShape::PartName>(keyPlace - places.data());
  }
  for (const ast::Expression* filter : windowFilters) {
    pattern.filters.push_back(pipeline_.windowFilters_.emplace_back(compile(*filter, schema)).get());
    for (const Column column : schema.columnsOf(algebra::variablesIn(*filter))) pattern.testedColumns.set(column);
  }
  for (const algebra::NamedWindow& window : source.windows) {
    pattern.windowName = pipeline_.constant(window.name);
    pipeline_.windows_[window.index].addPattern(pattern);
  }
  for (const auto& graph : pipeline_.fetchedGraphs_) {
    if (std::ranges::count(source.graphs, graph->name().view().key()) != 0) graph->addPattern(shape, relation->inbox());
  }
  PatternRelation& planned = *relation;
  pipeline_.relations_.push_back(std::move(relation));
  return planned;
}

const Operator& Planner::planFilter(const Operator& input, const algebra::Join& join) {
  if (join.filters.empty()) return input;
  std::vector<std::unique_ptr<Expression>> conditions;
  conditions.reserve(join.filters.size());
  for (const ast::Expression& filter : join.filters) conditions.push_back(compile(filter, input.schema()));
  return add(makeFilter(input, std::move(conditions)), {&input}, textOf(filtersOf(join)));
}

const Operator& Planner::plan(const algebra::Join& join) {
  if (node().inputs.empty()) {
    Delta unit(0);
    unit.add(1);
    return planFilter(add(makeValues({}, std::move(unit)), {}), join);
  }
  if (node().inputs.size() == 1 && planned_[node().inputs.front()]) return planFilter(input(), join);

  const Schema bindings = schemaOf(node().variables);
  std::vector<const ast::Expression*> filters = filtersOf(join);
  JoinGraph graph{{}, {}, bindings.width()};
  Inputs shown;
  std::vector<PatternRelation*> patterns;
  bool readsWindows = false;
  const auto addInput = [&](Relation& relation) {
    graph.inputs.push_back({&relation, bindings.columnsOf(relation.schema().variables)});
  };
  for (const algebra::NodeId id : node().inputs) {
    const auto* scan = std::get_if<algebra::Scan>(&query_.nodes[id].operation);
    if (!scan) {
      const Operator& narrowed = narrow(*planned_[id], *needed_[id]);
      addInput(relationOf(narrowed));
      shown.emplace_back(&narrowed);
      continue;
    }
    // A filter on one pattern is applied before the window keeps a match. Static matches still need it in the join.
    const auto fitsScan = [&](const ast::Expression* filter) {
      return !scan->source.windows.empty() &&
             algebra::includes(query_.nodes[id].variables, algebra::variablesIn(*filter));
    };
    std::vector<const ast::Expression*> windowFilters;
    std::ranges::copy_if(filtersOf(join), std::back_inserter(windowFilters), fitsScan);
    if (!scan->source.readsStore()) std::erase_if(filters, fitsScan);
    PatternRelation& pattern = planScan(*scan, windowFilters);
    addInput(pattern);
    shown.emplace_back(&pattern);
    patterns.push_back(&pattern);
    readsWindows |= !scan->source.windows.empty();
  }
  for (const ast::Expression* filter : filters) {
    const algebra::Variables read = algebra::common(algebra::variablesIn(*filter), node().variables);
    graph.filters.push_back({compile(*filter, bindings), bindings.columnsOf(read)});
  }
  auto made =
      std::make_unique<Join>(schemaOf(needed()), std::move(graph), bindings.columnsOf(needed()), resources_.watchdog);
  if (readsWindows) {
    pipeline_.windowJoin_ = made.get();
    pipeline_.windowJoinPatterns_ = std::move(patterns);
  }
  return add(std::move(made), std::move(shown), textOf(filters));
}

const Operator& Planner::plan(const algebra::Reach& reach) {
  std::vector<algebra::Variable> variables = reach.context;
  variables.push_back(reach.from);
  const Operator& starts =
      add(makeProject(schemaOf(variables), input(0), input(0).schema().columnsOf(variables)), {&input(0)});
  variables.push_back(reach.to);
  const algebra::Scan* scan = onlyScanOf(node().inputs[1]);
  PatternRelation* pattern = scan ? &planScan(*scan, {}) : nullptr;
  Relation& steps = pattern ? *pattern : relationOf(input(1));
  return add(makeReach(schemaOf(variables), starts, steps, reach.reflexive, resources_.watchdog),
             {&starts, pattern ? Pipeline::Input(pattern) : Pipeline::Input(&input(1))},
             reach.reflexive ? "in zero or more steps" : "in one or more steps");
}

}  // namespace weir
