#include "engine/query/continuous_query.hpp"

#include <fmt/format.h>

#include "engine/split/partial_report.hpp"
#include "engine/split/split.hpp"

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

std::unique_ptr<Variant> makeVariant(const ast::Query& query, const algebra::Query& algebra, const Resources& resources,
                                     std::uint64_t number, Part part) {
  if (part.index >= part.count) throw std::invalid_argument("a query has no such part");
  const ast::StreamOperator streamOperator = streamOperatorOf(query);
  if (part.isWhole()) return std::make_unique<Variant>(query, algebra, streamOperator, resources, number);
  algebra::Query ofPart = splitOf(query, algebra).ofPart;
  if (resources.remote) {
    throw InputError("the query cannot be split: a graph from another server might differ from part to part");
  }
  ofPart.part = part;
  // Gains count as positive in a partial report, even for DSTREAM.
  const bool sendsAll = streamOperator == ast::StreamOperator::Rstream;
  return std::make_unique<Variant>(query, ofPart, sendsAll ? streamOperator : ast::StreamOperator::Istream, resources,
                                   number);
}

}  // namespace

std::string graphNamePrefixOf(const ReportHead& head) {
  return head.kind == ResultKind::Graph ? "urn:weir:" + percentEncoded(head.source) + ":" : "";
}

ast::StreamOperator streamOperatorOf(const ast::Query& query) {
  const bool isCqels = query.windows.empty();
  return query.streamOperator.value_or(isCqels ? ast::StreamOperator::Istream : ast::StreamOperator::Rstream);
}

ContinuousQuery::ContinuousQuery(const ast::Query& query, const algebra::Query& algebra,
                                 std::shared_ptr<const ReportHead> head, const Resources& resources,
                                 std::uint64_t number, bool tiesByStream, Sink sink, Part part)
    : head_(std::move(head)),
      graphNamePrefix_(graphNamePrefixOf(*head_)),
      sink_(std::move(sink)),
      cohort_(std::make_shared<Cohort>(makeVariant(query, algebra, resources, number, part),
                                       query.registration ? query.registration->computedEvery : std::nullopt, resources,
                                       tiesByStream)),
      variant_(&cohort_->firstVariant()),
      isPart_(!part.isWhole()),
      sendsWhilePaused_(isPart_ && splitOf(query, algebra).mergesWhilePaused) {
  variant_->queries.push_back(this);
}

ContinuousQuery::~ContinuousQuery() {
  std::erase(variant_->queries, this);
  if (variant_->queries.empty()) cohort_->remove(*variant_);
}

void ContinuousQuery::send(Report& report, std::optional<std::uint64_t> order) {
  if (isPaused_ && !sendsWhilePaused_) return;
  if (report.head != head_) report.head = head_;
  report.sequence = ++reports_;
  if (isPart_) {
    labelPartial(report, tally().evaluations, isPaused_);
  } else if (!graphNamePrefix_.empty()) {
    report.graphName = iriKey(graphNamePrefix_ + std::to_string(report.sequence));
  }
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
