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
                                 std::uint64_t number, bool tiesByStream, Sink sink)
    : head_(std::move(head)),
      sink_(std::move(sink)),
      cohort_(std::make_shared<Cohort>(
          std::make_unique<Variant>(query, algebra, streamOperatorOf(query), resources, number),
          query.registration ? query.registration->computedEvery : std::nullopt, resources, tiesByStream)),
      variant_(&cohort_->firstVariant()) {
  if (head_->kind == ResultKind::Graph) graphNamePrefix_ = "urn:weir:" + percentEncoded(head_->source) + ":";
  variant_->queries.push_back(this);
}

ContinuousQuery::~ContinuousQuery() {
  std::erase(variant_->queries, this);
  if (variant_->queries.empty()) cohort_->remove(*variant_);
}

void ContinuousQuery::send(Report& report, std::optional<std::uint64_t> order) {
  if (isPaused_) return;
  if (report.head != head_) report.head = head_;
  report.sequence = ++reports_;
  if (!graphNamePrefix_.empty()) report.graphName = iriKey(graphNamePrefix_ + std::to_string(report.sequence));
  rows_ += report.rows.size();
  sink_(report, order);
}

void ContinuousQuery::moveTo(std::shared_ptr<Cohort> cohort, Variant& variant) {
  before_ = tally();
  cohort_ = std::move(cohort);
  variant_ = &variant;
  joined_ = cohort_->tally();
}

Cohort::Tally ContinuousQuery::tally() const {
  const Cohort::Tally all = cohort_->tally();
  const auto own = [&](auto count) { return before_.*count + (all.*count - joined_.*count); };
  using Tally = Cohort::Tally;
  return {own(&Tally::elements), own(&Tally::late), own(&Tally::evaluations), own(&Tally::carryChanges),
          own(&Tally::timeSpent)};
}

QueryCounts ContinuousQuery::counts() const {
  const Cohort::Tally own = tally();
  return {own.elements, own.late, own.evaluations, reports_, rows_};
}

bool ContinuousQuery::takeCarryChanged() {
  const std::uint64_t changes = tally().carryChanges;
  return std::exchange(carryChangesTaken_, changes) != changes;
}

QuerySnapshot ContinuousQuery::snapshot() const {
  QuerySnapshot saved{.isPaused = isPaused_,
                      .counts = counts(),
                      .lastAnswer = execution().report().boolean,
                      .solutionsConstructed = execution().solutionsConstructed()};
  cohort_->save(saved);
  return saved;
}

void ContinuousQuery::restore(const QuerySnapshot& saved, const std::optional<Carry>& carry,
                              const std::function<void()>& pause) {
  cohort_->restore(saved, carry, pause);
  isPaused_ = saved.isPaused;
  before_ = {saved.counts.elements, saved.counts.late, saved.counts.evaluations};
  reports_ = saved.counts.reports;
  rows_ = saved.counts.rows;
}

std::size_t ContinuousQuery::memoryBytes() const {
  const SharedJoin* shared = cohort_->sharedJoin();
  return execution().stateBytes() + (shared ? shared->stateBytes() : 0) + cohort_->backlogBytes();
}

void ContinuousQuery::mark() const {
  if (variant_->queries.front() != this) return;
  execution().mark();
  if (cohort_->sharedJoin() && variant_ == &cohort_->firstVariant()) cohort_->sharedJoin()->mark();
}

PlanNode ContinuousQuery::describe() const {
  if (!cohort_->sharedJoin()) return execution().pipeline().describe();
  const PlanNode shared = cohort_->sharedJoin()->describe();
  return execution().pipeline().describe(&shared);
}

}  // namespace weir
