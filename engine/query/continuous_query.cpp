#include "engine/query/continuous_query.hpp"

#include <fmt/format.h>

namespace weir {
namespace {

/// Few enough that their changes stay in the processor's cache.
constexpr std::size_t elementsPerRun = 1024;

std::string percentEncoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const bool isPlain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
                         c == '_' || c == '.' || c == '/';
    encoded += isPlain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return encoded;
}

}  // namespace

ast::StreamOperator streamOperatorOf(const ast::Query& query) {
  const bool isCqels = query.windows.empty();
  return query.streamOperator.value_or(isCqels ? ast::StreamOperator::Istream : ast::StreamOperator::Rstream);
}

ContinuousQuery::ContinuousQuery(const ast::Query& query, const algebra::Query& algebra,
                                 std::shared_ptr<const ReportHead> head, const Resources& resources,
                                 std::uint64_t number, bool tiesByStream)
    : watchdog_(resources.watchdog),
      execution_(query, algebra, streamOperatorOf(query), resources, number),
      schedule_(execution_.windows(), query.registration ? query.registration->computedEvery : std::nullopt),
      merge_(tiesByStream) {
  if (head->kind == ResultKind::Graph) graphNamePrefix_ = "urn:weir:" + percentEncoded(head->source) + ":";
  execution_.report().head = std::move(head);
  execution_.propagate();
}

void ContinuousQuery::advance(Instant horizon, const Sink& sink) {
  const Stream* slowest = merge_.slowest();
  if (!slowest) return;
  const Instant complete = slowest->progress();
  while (StreamMerge::Cursor* cursor = merge_.next(complete)) {
    if (cursor->element().time > horizon) break;
    take(*cursor, sink);
    ++cursor->position;
  }
  evaluateThrough(std::min(complete, horizon), sink);
  if (takenSinceRun_ != 0) workAhead();
}

void ContinuousQuery::take(const StreamMerge::Cursor& cursor, const Sink& sink) {
  const StampedElement& element = cursor.element();
  if (element.time <= done_) {
    ++counts_.late;
    return;
  }
  evaluateThrough(earlier(element.time, oneTick), sink);
  ++counts_.elements;
  bool asks = false;
  for (Window* window : cursor.windows) asks |= window->take(element);
  if (asks && schedule_.evaluatesAtElements()) {
    schedule_.moveWindowsTo(element.time, false);
    evaluate(element.time, element.order, sink);
  } else if (++takenSinceRun_ == elementsPerRun) {
    workAhead();
  }
}

void ContinuousQuery::evaluateThrough(Instant limit, const Sink& sink) {
  while (done_ < limit) {
    const Instant due = schedule_.nextAfter(done_);
    if (due > limit || due == never) {
      done_ = limit;
      return;
    }
    schedule_.moveWindowsTo(due, true);
    if (!schedule_.isQuiet()) evaluate(due, std::nullopt, sink);
    done_ = due;
  }
}

void ContinuousQuery::evaluate(Instant instant, std::optional<std::uint64_t> order, const Sink& sink) {
  watchdog_.spend(16);
  schedule_.noteEvaluation();
  takenSinceRun_ = 0;
  ++counts_.evaluations;
  if (!execution_.evaluate(instant) || isPaused_) return;
  Report& report = execution_.report();
  report.time = instant;
  report.sequence = ++counts_.reports;
  if (!graphNamePrefix_.empty()) report.graphName = iriKey(graphNamePrefix_ + std::to_string(report.sequence));
  counts_.rows += report.rows.size();
  sink(report, order);
}

/// Joins elements as they arrive, so that little is left to do when the windows close.
void ContinuousQuery::workAhead() {
  watchdog_.spend(std::exchange(takenSinceRun_, 0));
  if (schedule_.moveWindowsAhead(done_)) execution_.propagate();
}

}  // namespace weir
