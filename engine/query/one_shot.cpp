#include "engine/query/one_shot.hpp"

namespace weir {

std::shared_ptr<const ReportHead> headOf(const std::string& name, const ast::Query& query,
                                         const algebra::Query& algebra) {
  ReportHead head{name, resultKindOf(query), {}};
  if (head.kind == ResultKind::Solutions) head.variables = algebra.columns;
  return std::make_shared<const ReportHead>(std::move(head));
}

Report answerOnce(const ast::Query& query, const algebra::Query& algebra, const Resources& resources,
                  const std::function<const Stream&(const std::string&)>& streamNamed, Instant now) {
  Execution execution(query, algebra, ast::StreamOperator::Rstream, resources, 0);
  Instant reached = dawn;
  for (Window& window : execution.windows()) {
    const Stream& stream = streamNamed(window.stream());
    reached = std::max(reached, stream.progress());
    for (std::uint64_t position = stream.first(); position != stream.last(); ++position) {
      resources.watchdog.spend(1);
      window.take(stream.at(position));
      reached = std::max(reached, stream.at(position).time);
    }
  }
  for (Window& window : execution.windows()) {
    window.moveTo(window.isStepped() ? ceilTo(reached, window.step()) : reached, true);
  }
  execution.evaluate(reached == dawn ? now : reached);
  Report report = std::move(execution.report());
  report.head = headOf({}, query, algebra);
  return report;
}

}  // namespace weir
