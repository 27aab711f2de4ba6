#include "engine/query/one_shot.hpp"

#include "engine/query/budget.hpp"
#include "engine/query/execution.hpp"
#include "grammar/program.hpp"

namespace weir {

std::shared_ptr<const ReportHead> headOf(const std::string& name, const ast::Query& query,
                                         const algebra::Query& algebra) {
  ReportHead head{name, resultKindOf(query), {}};
  if (head.kind == ResultKind::Solutions) head.variables = algebra.columns;
  if (query.program) head.rowStyle = query.program->rowStyle;
  return std::make_shared<const ReportHead>(std::move(head));
}

Report answerOnce(const ast::Query& query, const algebra::Query& algebra, const Resources& resources,
                  const std::function<const Stream&(const std::string&)>& streamNamed, Instant now) {
  Execution execution(query, algebra, ast::StreamOperator::Rstream, resources, 0);
  Budget budget([&] { return execution.stateBytes(); }, resources, Budget::Kind::OneShot);
  const Budget::Shift shift(budget);

  // Streams may move on at any checkpoint, so their elements are picked up first.
  std::map<std::string, std::vector<StampedElement>> retained;
  Instant reached = dawn;
  for (const Window& window : execution.windows()) {
    const Stream& stream = streamNamed(window.stream());
    std::vector<StampedElement>& elements = retained[window.stream()];
    for (std::uint64_t at = stream.first() + elements.size(); at != stream.last(); ++at)
      elements.push_back(stream.at(at));
    reached = std::max({reached, stream.progress(), elements.empty() ? dawn : elements.back().time});
  }
  for (Window& window : execution.windows()) {
    for (const StampedElement& element : retained[window.stream()]) {
      resources.watchdog.spend(1);
      window.take(element);
    }
    window.moveTo(window.isStepped() ? ceilTo(reached, window.step()) : reached, true);
  }
  execution.evaluate(reached == dawn ? now : reached);
  budget.checkMemory();
  Report report = std::move(execution.report());
  report.head = headOf({}, query, algebra);
  return report;
}

}  // namespace weir
