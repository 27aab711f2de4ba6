#include "engine/plan/planner.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/algebra/syntax.hpp"
#include "engine/operator/service.hpp"
#include "engine/plan/demand.hpp"
#include "engine/remote/fetched_graph.hpp"
#include "engine/search/search.hpp"
#include "grammar/parse.hpp"
#include "grammar/print.hpp"

namespace weir {
namespace {

std::string listed(std::string_view lead, const std::vector<algebra::Variable>& variables) {
  return variables.empty() ? std::string() : fmt::format("{} ?{}", lead, fmt::join(variables, " ?"));
}

}  // namespace

Planner::Planner(Pipeline& pipeline, const algebra::Query& query, std::string base, const Resources& resources)
    : pipeline_(pipeline),
      query_(query),
      base_(std::move(base)),
      resources_(resources),
      needed_(neededVariables(query)),
      planned_(query.nodes.size()) {}

void Planner::run() {
  // A path whose step is one triple pattern probes it, so that pattern needs no operator for the path's sake.
  std::vector<bool> isRead(query_.nodes.size());
  isRead[query_.root] = true;
  for (algebra::NodeId id = query_.root + 1; id-- > 0;) {
    const algebra::Node& reader = query_.nodes[id];
    for (std::size_t side = 0; isRead[id] && side < reader.inputs.size(); ++side) {
      const bool isProbed = side == 1 && std::holds_alternative<algebra::Reach>(reader.operation);
      if (!isProbed || !onlyScanOf(reader.inputs[side])) isRead[reader.inputs[side]] = true;
    }
  }
  for (current_ = 0; current_ <= query_.root; ++current_) {
    if (!isRead[current_]) continue;
    std::visit(
        [&](const auto& operation) {
          if constexpr (requires { this->plan(operation); }) planned_[current_] = &this->plan(operation);
        },
        node().operation);
  }
  pipeline_.root_ = planned_[query_.root];
  if (query_.descriptions) pipeline_.descriptions_ = &planScan(*query_.descriptions, {});
}

const Operator& Planner::add(OperatorPtr made, Inputs inputs, std::string detail) {
  made->setDetail(std::move(detail));
  pipeline_.inputs_[made.get()] = std::move(inputs);
  return *pipeline_.operators_.emplace_back(std::move(made));
}

/// The input without the columns that are not among these variables.
const Operator& Planner::narrow(const Operator& input, const algebra::Variables& variables) {
  const Schema& wide = input.schema();
  Schema schema;
  for (Column column = 0; column < wide.width(); ++column) {
    if (variables.contains(wide.variables[column])) schema.add(wide.variables[column], wide.certain[column]);
  }
  if (schema.width() == wide.width()) return input;
  return add(makeProject(schema, input, wide.columnsOf(schema.variables)), {&input});
}

std::unique_ptr<Expression> Planner::compile(const ast::Expression& expression, const Schema& schema) const {
  const auto columnOf = [&](const std::string& variable) {
    const Column column = schema.columnOf(variable);
    return column == noColumn ? std::nullopt : std::optional(column);
  };
  return compileExpression(expression, {resources_.dictionary, columnOf, base_});
}

KeyedPair Planner::keyedInputs(const algebra::Keys& keys, const Operator& left, const Operator& right) {
  const auto withKey = [&](const Operator& input, const std::vector<algebra::Variable>& key) -> const Operator& {
    Schema schema = input.schema();
    for (const algebra::Variable& variable : key) {
      if (schema.columnOf(variable) == noColumn) schema.add(variable, false);
    }
    if (schema.width() == input.schema().width()) return input;
    return add(makeProject(schema, input, input.schema().columnsOf(schema.variables)), {&input});
  };
  const Operator& keyedLeft = withKey(left, keys.left);
  const Operator& keyedRight = withKey(right, keys.right);
  return {keyedLeft, keyedRight, keyedLeft.schema().columnsOf(keys.left), keyedRight.schema().columnsOf(keys.right)};
}

const Operator& Planner::plan(const algebra::LeftJoin& join) {
  const KeyedPair inputs = keyedInputs(join.keys, narrow(input(0), *needed_[node().inputs[0]]),
                                       narrow(input(1), *needed_[node().inputs[1]]));
  return add(makeLeftJoin(schemaOf(needed()), inputs, resources_.watchdog), {&inputs.left, &inputs.right},
             listed("on", join.keys.left));
}

const Operator& Planner::plan(const algebra::SemiJoin& join) {
  const KeyedPair inputs = keyedInputs(join.keys, narrow(input(0), *needed_[node().inputs[0]]), input(1));
  return add(join.mark.empty() ? makeSemiJoin(inputs, join.keepMatched)
                               : makeMarkJoin(inputs, join.mark, resources_.dictionary),
             {&inputs.left, &inputs.right}, listed("on", join.keys.left));
}

const Operator& Planner::plan(const algebra::Union& /*unite*/) {
  std::vector<const Operator*> branches;
  branches.reserve(node().inputs.size());
  for (const algebra::NodeId id : node().inputs) branches.push_back(planned_[id]);
  return add(makeUnion(schemaOf(needed()), branches), {branches.begin(), branches.end()});
}

const Operator& Planner::plan(const algebra::Distinct& /*distinct*/) {
  return add(makeDistinct(input()), {&input()});
}

const Operator& Planner::plan(const algebra::Extend& extend) {
  return add(makeExtend(input(), extend.variable, node().certain.contains(extend.variable),
                        compile(extend.value, input().schema()), resources_.watchdog),
             {&input()}, fmt::format("{} AS ?{}", toText(extend.value), extend.variable));
}

const Operator& Planner::plan(const algebra::Draw& draw) {
  const Operator& solutions = narrow(input(), withWrittenVariables(needed(), node()));
  return add(makeDraw(solutions, draw.variable, resources_.dictionary, pipeline_.draws_), {&solutions});
}

const Operator& Planner::plan(const algebra::Now& /*now*/) {
  return add(makeNow(schemaOf(node().variables), resources_.dictionary), {});
}

const Operator& Planner::plan(const algebra::GraphNames& /*names*/) {
  return add(makeGraphNames(schemaOf(node().variables), resources_.store), {});
}

const Operator& Planner::plan(const algebra::Values& values) {
  Delta rows(values.variables.size());
  for (const std::vector<std::string>& keys : values.rows) {
    std::ranges::transform(keys, rows.add(1), [&](const std::string& key) { return pipeline_.constant(key); });
  }
  return add(makeValues(schemaOf(values.variables), std::move(rows)), {});
}

const Operator& Planner::plan(const algebra::Project& project) {
  Schema schema;
  Columns columns;
  for (const auto& [to, from] : project.copies) {
    if (!needed().contains(to)) continue;
    schema.add(to, node().certain.contains(to));
    columns.push_back(input().schema().columnOf(from));
  }
  if (schema.variables == input().schema().variables && columns == firstColumns(schema.width())) return input();
  return add(makeProject(std::move(schema), input(), std::move(columns)), {&input()});
}

const Operator& Planner::plan(const algebra::Group& group) {
  const Schema& from = input().schema();
  Schema schema = schemaOf(group.key);
  std::vector<AggregateColumn> aggregates;
  std::string detail = listed("by", group.key);
  for (const auto& [variable, spec, argument] : group.aggregates) {
    schema.add(variable, node().certain.contains(variable));
    AggregateColumn& column = aggregates.emplace_back(AggregateColumn{spec});
    if (!argument.empty()) {
      column.argument = from.columnOf(argument);
    } else if (spec.distinct) {
      const algebra::Variables key(group.key.begin(), group.key.end());
      column.solution = from.columnsOf(withWrittenVariables(key, query_.nodes[node().inputs[0]]));
    }
    detail += fmt::format("{}{}({}{})", detail.empty() ? "" : " ", nameOf(spec.function),
                          spec.distinct ? "DISTINCT " : "", argument.empty() ? "*" : "?" + argument);
  }
  const Operator* domain = node().inputs.size() > 1 ? &input(1) : nullptr;
  Inputs shown{&input()};
  if (domain && !group.key.empty()) shown.emplace_back(domain);
  return add(makeGroup(std::move(schema), input(), from.columnsOf(group.key), std::move(aggregates), domain,
                       resources_.dictionary),
             std::move(shown), std::move(detail));
}

const Operator& Planner::plan(const algebra::Slice& slice) {
  const Schema& schema = input().schema();
  std::vector<RowOrder::Key> keys;
  std::vector<std::string> words;
  for (const auto& [variable, descending] : slice.order) {
    keys.push_back({schema.columnOf(variable), descending});
    words.push_back(descending ? "DESC(?" + variable + ")" : "?" + variable);
  }
  if (slice.offset != 0) words.push_back(fmt::format("OFFSET {}", slice.offset));
  if (slice.limit) words.push_back(fmt::format("LIMIT {}", *slice.limit));
  if (!slice.partition.empty()) words.push_back(listed("for each", slice.partition));
  return add(makeSlice(input(), {RowOrder(keys), schema.columnsOf(slice.partition), slice.offset, slice.limit}),
             {&input()}, fmt::format("{}", fmt::join(words, " ")));
}

const Operator& Planner::plan(const algebra::Share& share) {
  const Part part = query_.part;
  return add(makeShare(input(), input().schema().columnOf(share.key), part), {&input()},
             fmt::format("{} of {}, by {}", part.index + 1, part.count, share.written));
}

const Operator& Planner::plan(const algebra::Search& search) {
  Schema schema = schemaOf(search.columns);
  for (const algebra::SortKey& key : query_.order) schema.add(key.variable, true);
  auto made =
      std::make_unique<Search>(std::move(schema), search, pipeline_.windows_, base_, pipeline_.number_, resources_);
  pipeline_.search_ = made.get();
  for (const auto& graph : pipeline_.fetchedGraphs_) {
    graph->addPattern(weir::search::anyTriple(), made->addFetchedGraph(graph->name()));
  }
  return add(std::move(made), {}, fmt::format("in {}, afresh at each evaluation", nameOf(search.language)));
}

const Operator& Planner::plan(const algebra::Service& service) {
  const Operator* known = node().inputs.empty() ? nullptr : &input();
  pipeline_.hasVariableService_ |= !service.endpoint.empty();
  const std::string endpoint = service.endpoint.empty() ? iriKey(service.url) : '?' + service.endpoint;
  return add(makeService(schemaOf(needed()), service, base_, known, resources_), known ? Inputs{known} : Inputs(),
             fmt::format("{}{} {}", service.silent ? "SILENT " : "", endpoint, service.pattern));
}

}  // namespace weir
