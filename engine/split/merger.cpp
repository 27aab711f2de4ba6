#include "engine/split/merger.hpp"

#include "engine/saved/bytes.hpp"
#include "engine/saved/runs.hpp"
#include "engine/split/partial_report.hpp"
#include "engine/split/tail.hpp"

namespace weir {
namespace {

using saved::requireIntact;

constexpr const char* partialIsMissing = "a partial report of a split query is missing";

std::string encoded(std::span<const Report> reports) {
  std::vector<const Report*> pointers;
  pointers.reserve(reports.size());
  for (const Report& report : reports) pointers.push_back(&report);
  return saved::encodeReports(pointers);
}

}  // namespace

Merger::Merger(const ast::Query& query, const algebra::Query& algebra, std::shared_ptr<const ReportHead> head,
               std::size_t parts, std::uint64_t queryNumber)
    : head_(std::move(head)),
      graphNamePrefix_(graphNamePrefixOf(*head_)),
      tail_(std::make_unique<Tail>(query, algebra, splitOf(query, algebra), queryNumber)),
      reached_(parts) {
  if (parts < 2) throw std::invalid_argument("only a query of two or more parts has a Merger");
  tail_->report().head = head_;
}

Merger::~Merger() = default;

void Merger::add(std::size_t part, const Report& partial, std::optional<std::uint64_t> order) {
  Reached& reached = reached_.at(part);
  if (partial.sequence <= reached.partials) return;
  requireIntact(partial.sequence == reached.partials + 1, partialIsMissing);
  const std::uint64_t number = evaluationOf(partial);
  requireIntact(number > reached.evaluations, "a part has reported on an evaluation that it had passed");
  tail_->check(partial.rows);
  Evaluation& evaluation = pending_.try_emplace(number, Evaluation{order}).first->second;
  requireIntact(evaluation.partials.empty() || evaluation.partials.front().time == partial.time,
                "the parts of a split query have been evaluated at different instants");
  evaluation.partials.push_back(partial);
  reached.evaluations = number;
  reached.partials = partial.sequence;
}

void Merger::noteReached(std::size_t part, const QuerySnapshot& snapshot) {
  Reached& reached = reached_.at(part);
  requireIntact(snapshot.counts.reports <= reached.partials, partialIsMissing);
  reached.evaluations = std::max(reached.evaluations, snapshot.counts.evaluations);
  reached.done = std::max(reached.done, snapshot.done);
}

void Merger::drain(const ContinuousQuery::Sink& sink) {
  const std::uint64_t passed = std::ranges::min(reached_, {}, &Reached::evaluations).evaluations;
  while (!pending_.empty() && pending_.begin()->first <= passed) {
    const Evaluation evaluation = std::move(pending_.extract(pending_.begin()).mapped());
    if (!tail_->evaluate(evaluation.partials) || std::ranges::any_of(evaluation.partials, wasPaused)) continue;
    Report& report = tail_->report();
    report.sequence = ++reports_;
    if (!graphNamePrefix_.empty()) report.graphName = iriKey(graphNamePrefix_ + std::to_string(report.sequence));
    rows_ += report.rows.size();
    sink(report, evaluation.order);
  }
  progress_ = std::ranges::min(reached_, {}, &Reached::done).done;
}

std::string Merger::save() const {
  saved::ByteWriter out;
  out(reached_.size());
  for (const Reached& reached : reached_) out(reached.evaluations, reached.partials, reached.done);
  const Report summary = tail_->summary();
  out(encoded({&summary, 1}), tail_->solutionsConstructed(), progress_, reports_, rows_, pending_.size());
  for (const auto& [number, evaluation] : pending_) out(number, evaluation.order, encoded(evaluation.partials));
  return out.take();
}

void Merger::restore(std::string_view bytes) {
  saved::ByteReader in(bytes);
  const auto readPartials = [&] {
    std::vector<Report> partials = saved::decodeReports(in.raw(in.number()), head_);
    requireIntact(!partials.empty(), partialIsMissing);
    for (const Report& partial : partials) tail_->check(partial.rows);
    return partials;
  };
  requireIntact(in.number() == reached_.size(), "a split query was saved with another number of parts");
  for (Reached& reached : reached_) in(reached.evaluations, reached.partials, reached.done);
  tail_->evaluate(readPartials());
  in(tail_->solutionsConstructed(), progress_, reports_, rows_);
  for (std::size_t left = in.count(); left != 0; --left) {
    Evaluation& evaluation = pending_[in.number()];
    in(evaluation.order);
    evaluation.partials = readPartials();
  }
  requireIntact(in.atEnd(), "a record is too long");
}

}  // namespace weir
