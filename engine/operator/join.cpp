#include "engine/operator/join.hpp"

namespace weir {

Join::Join(Schema schema, JoinGraph graph, Columns outputs, Watchdog& watchdog)
    : Operator(graph.inputs.size() == 1 ? "Match" : "Join", std::move(schema)),
      graph_(std::move(graph)),
      outputs_(std::move(outputs)),
      watchdog_(watchdog),
      routes_(graph_.inputs.size()),
      bindings_(graph_.bindingCount) {
  for (Route& route : routes_) route.sizeLimits.resize(graph_.inputs.size());
}

void Join::mark() const {
  for (const JoinGraph::Filter& filter : graph_.filters) filter.condition->mark();
}

void Join::step(const Tick& tick) {
  if (tick.first) joinStaticData();
  for (std::size_t input = 0; input < graph_.inputs.size(); ++input) {
    const Delta& changes = graph_.inputs[input].relation->absorb();
    if (!changes.empty()) propagate(input, changes);
  }
}

void Join::retire() {
  routes_.clear();
  graph_ = {};
}

/// Nothing has been absorbed yet, so the inputs hold static data alone. The smallest stands in for a change.
void Join::joinStaticData() {
  const auto smallest =
      std::ranges::min_element(graph_.inputs, {}, [](const auto& input) { return input.relation->size(); });
  if (smallest->relation->size() == 0) return;
  Delta rows(smallest->bindings.size());
  smallest->relation->probe({})->collect({}, rows);
  propagate(static_cast<std::size_t>(smallest - graph_.inputs.begin()), rows);
}

void Join::propagate(std::size_t input, const Delta& changes) {
  Route& route = routes_[input];
  bool hasGrown = false;
  for (std::size_t other = 0; other < graph_.inputs.size(); ++other) {
    if (other == input) continue;
    const double size = graph_.inputs[other].relation->size();
    if (size == 0) return;
    hasGrown |= size > route.sizeLimits[other];
  }
  route.rowsUntilReview -= static_cast<double>(changes.size());
  if (route.rowsUntilReview < 0 || hasGrown) review(input);
  extend(&route.steps.front(), &route.steps.back(), changes, 1);
}

/// A new order may have to build indexes, so reviews are as rare as the inputs are large, unless one has doubled.
void Join::review(std::size_t input) {
  constexpr double fewestRowsBetweenReviews = 4096;
  Route& route = routes_[input];
  double othersSize = 0;
  for (std::size_t other = 0; other < graph_.inputs.size(); ++other) {
    const double size = other == input ? 0 : graph_.inputs[other].relation->size();
    route.sizeLimits[other] = 2 * size;
    othersSize += size;
  }
  route.rowsUntilReview = std::max(fewestRowsBetweenReviews, othersSize);
  std::vector<std::size_t> order = chooseOrder(graph_, input);
  if (order == route.order) return;
  for (const JoinGraph::Input& each : graph_.inputs) each.relation->dropUnusedIndexes();
  route.steps = stepsFor(graph_, order);
  route.order = std::move(order);
}

void Join::extend(JoinStep* step, const JoinStep* last, const Delta& rows, Weight weight) {
  watchdog_.spend(rows.size());
  constexpr std::size_t prefetchDistance = 8;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    if (step != last && n + prefetchDistance < rows.size()) prefetch(*step, rows[n + prefetchDistance].row, step[1]);
    const auto [row, copies] = rows[n];
    if (!bind(*step, row)) continue;
    Weight product = 0;
    if (__builtin_mul_overflow(weight, copies, &product)) throw std::overflow_error("a join has too many solutions");
    if (step == last) {
      gather(bindings_, outputs_, out().add(product));
      continue;
    }
    JoinStep& next = step[1];
    findMatches(next);
    if (!next.matches.empty()) extend(&next, last, next.matches, product);
  }
  for (const JoinStep::LooseLink& link : step->loose) bindings_[link.binding] = link.bound;
}

/// It leaves the bindings of `step` changed, which the next `bind` sets anyway.
inline void Join::prefetch(const JoinStep& step, Row row, JoinStep& next) {
  if (!next.probe) return;
  for (const auto [column, binding] : step.fresh) bindings_[binding] = row[column];
  gather(bindings_, next.keyBindings, next.key.data());
  next.probe->prefetch({next.key.data(), next.keyColumns.size()});
}

void Join::findMatches(JoinStep& step) {
  step.matches.clear();
  gather(bindings_, step.keyBindings, step.key.data());
  for (JoinStep::LooseLink& link : step.loose) link.bound = bindings_[link.binding];
  for (JoinStep::LooseLink& link : step.loose) {
    if (!link.bound) continue;
    if (!link.probe) {
      Columns columns = step.keyColumns;
      columns.push_back(link.column);
      link.probe = step.relation->probe(columns);
    }
    step.key.back() = link.bound;
    link.probe->collect(step.key, step.matches);
    step.key.back() = Term();
    if (!link.certainInInput) link.probe->collect(step.key, step.matches);
    return;
  }
  if (!step.probe) step.probe = step.relation->probe(step.keyColumns);
  step.probe->collect({step.key.data(), step.keyColumns.size()}, step.matches);
}

inline bool Join::bind(const JoinStep& step, Row row) {
  for (const auto [column, binding] : step.fresh) bindings_[binding] = row[column];
  for (const JoinStep::LooseLink& link : step.loose) {
    const Term value = row[link.column];
    if (value && link.bound && value != link.bound) return false;
    bindings_[link.binding] = value ? value : link.bound;
  }
  for (const Expression* filter : step.filters) {
    if (!filter->test(bindings_)) return false;
  }
  return true;
}

}  // namespace weir
