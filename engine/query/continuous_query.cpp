#include "engine/query/continuous_query.hpp"

#include <fmt/format.h>

namespace weir {
namespace {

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
    : resources_(resources),
      execution_(query, algebra, streamOperatorOf(query), resources, number),
      budget_(execution_, resources, Budget::Kind::Continuous),
      schedule_(execution_.windows(), query.registration ? query.registration->computedEvery : std::nullopt),
      merge_(tiesByStream) {
  if (head->kind == ResultKind::Graph) graphNamePrefix_ = "urn:weir:" + percentEncoded(head->source) + ":";
  execution_.report().head = std::move(head);
  const Budget::Shift shift(budget_);
  execution_.propagate();
  budget_.checkMemory();
}

bool ContinuousQuery::advance(Instant horizon, const Sink& sink) {
  const Stream* slowest = merge_.slowest();
  if (!slowest) return true;
  const Budget::Shift shift(budget_);
  const Instant complete = slowest->progress();
  while (StreamMerge::Cursor* cursor = merge_.next(complete)) {
    if (cursor->element().time > horizon) break;
    take(*cursor, sink);
    if (takenSinceRun_ == 0 && resources_.dictionary.wantsSweep()) return false;
  }
  evaluateThrough(std::min(complete, horizon), sink);
  if (takenSinceRun_ != 0) workAhead();
  for (StreamMerge::Cursor& cursor : merge_.cursors()) {
    if (cursor.position >= cursor.stream->first()) cursor.recalled.clear();
  }
  budget_.checkMemory(backlogBytes());
  return true;
}

std::size_t ContinuousQuery::backlogBytes() const {
  std::size_t bytes = 0;
  for (const StreamMerge::Cursor& cursor : merge_.cursors()) {
    const Stream& stream = *cursor.stream;
    if (resources_.isSaved || cursor.position == stream.last()) continue;
    bytes += stream.retainedBytes() / (stream.last() - stream.first()) * (stream.last() - cursor.position);
  }
  return bytes;
}

void ContinuousQuery::take(StreamMerge::Cursor& cursor, const Sink& sink) {
  const Instant time = cursor.element().time;
  const std::uint64_t order = cursor.element().order;
  if (time <= done_) {
    // Only a stream's first elements can be late: from then on it holds the query back.
    ++counts_.late;
    cursor.marks = StreamMerge::Marks::at(++cursor.position);
    return;
  }
  evaluateThrough(earlier(time, oneTick), sink);
  ++counts_.elements;
  if (fillWindows(cursor) && schedule_.evaluatesAtElements()) {
    schedule_.moveWindowsTo({time, false});
    evaluate(time, order, sink);
  } else if (++takenSinceRun_ == elementsPerRun) {
    workAhead();
  }
}

/// Returns whether a window asks for an evaluation.
bool ContinuousQuery::fillWindows(StreamMerge::Cursor& cursor) {
  const StampedElement& element = cursor.element();
  bool asks = false;
  for (Window* window : cursor.windows) asks |= window->take(element);
  cursor.marks.triplesTaken += element.element->triples.size();
  ++cursor.position;
  resources_.watchdog.spend(1 + element.element->triples.size());
  return asks;
}

void ContinuousQuery::evaluateThrough(Instant limit, const Sink& sink) {
  while (done_ < limit) {
    const Instant due = schedule_.nextAfter(done_);
    if (due > limit || due == never) {
      done_ = limit;
      return;
    }
    schedule_.moveWindowsTo({due, true});
    if (schedule_.isQuiet()) {
      markEvaluated();
      if (hasCarry_) rehearse();
    } else {
      evaluate(due, std::nullopt, sink);
    }
    done_ = due;
  }
}

void ContinuousQuery::evaluate(Instant instant, std::optional<std::uint64_t> order, const Sink& sink) {
  budget_.beginPass();
  resources_.watchdog.spend(16);
  schedule_.noteEvaluation();
  markEvaluated();
  lastEvaluation_ = instant;
  carryChanged_ |= std::exchange(hasCarry_, false);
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

void ContinuousQuery::noteStoreChange(const StoreChange& change) {
  const Budget::Shift shift(budget_);
  const bool isConcerned = execution_.propagate(&change);
  if (isConcerned && resources_.isSaved && lastEvaluation_ && execution_.reportsDifferences()) rehearse();
  budget_.checkMemory();
}

/// Joins elements as they arrive, so that little is left to do when the windows close.
void ContinuousQuery::workAhead() {
  budget_.beginPass();
  takenSinceRun_ = 0;
  if (schedule_.moveWindowsAhead(done_)) execution_.propagate();
}

}  // namespace weir
