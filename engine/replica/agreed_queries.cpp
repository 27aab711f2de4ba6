// The queries as every replica has them: made of the works that have come back, wherever they were done.

#include "engine/algebra/translate.hpp"
#include "engine/replica/core.hpp"
#include "engine/saved/queries.hpp"
#include "engine/saved/runs.hpp"
#include "engine/stream/element_parts.hpp"

namespace weir {
namespace {

using Agreed = Replica::Core::Agreed;

saved::QueryStateRecord stateOf(RecordSource& records, ShareId share) {
  std::optional<saved::QueryStateRecord> state;
  const auto wanted = static_cast<std::uint64_t>(share);
  records.read({RecordKind::QueryState}, wanted, [&](std::uint64_t number, const std::string& bytes) {
    if (number == wanted) state = saved::decode<saved::QueryStateRecord>(bytes);
    return false;
  });
  if (!state) throw DamagedError("a query's state is missing");
  return *std::move(state);
}

/// How far all its shares have got.
saved::ShareReach commonReach(const Agreed& query) {
  saved::ShareReach common = query.record.shares.front().reach;
  for (const saved::ShareRecord& share : query.record.shares) {
    common.progress = std::min(common.progress, share.reach.progress);
    common.order = std::min(common.order, share.reach.order);
  }
  if (query.merger) common.progress = query.merger->progress();
  return common;
}

}  // namespace

Agreed& Replica::Core::agree(QueryEntry& query, saved::AgreedQueryRecord record) {
  const std::uint64_t number = query.status.number;
  Agreed& agreed = queries[number] = {&query, std::move(record), {}, query.status.warnings};
  const std::size_t parts = query.status.partitions = agreed.record.shares.size();
  for (std::size_t part = 0; part < parts; ++part) {
    agreed.snapshots.push_back(stateOf(records, shareOf(number, part)).query);
  }
  if (parts > 1 && !agreed.record.error) {
    const ast::Query tree = saved::parseSaved(query);
    agreed.merger =
        std::make_unique<Merger>(tree, algebra::translate(tree, query.rangedOver), query.status.head, parts, number);
    if (!agreed.record.merger.empty()) agreed.merger->restore(agreed.record.merger);
  }
  if (query.output && !agreed.record.error) query.output->stream.setOrderReached(commonReach(agreed).order);
  refresh(agreed);
  ++sharesVersion;
  return agreed;
}

void Replica::Core::applyWork(const Work& work) {
  const auto found = queries.find(queryOf(work.share));
  if (found == queries.end() || found->second.record.error) return;
  Agreed& query = found->second;
  const std::size_t part = partOf(work.share);
  auto done = saved::decode<saved::WorkRecord>(work.bytes);
  query.record.shares.at(part) = {done.storeVersion, done.reach, std::move(done.activity)};
  query.isChanged = true;
  for (RecordEdit& edit : done.edits) records.apply(std::move(edit));
  saved::QueryStateRecord saved = stateOf(records, work.share);
  query.snapshots[part] = std::move(saved.query);

  const std::vector<Report> reports = saved::decodeReports(done.reports, query.entry->status.head);
  saved::requireIntact(reports.size() == done.orders.size(), "a report has no place in the order");
  for (std::size_t n = 0; n < reports.size(); ++n) {
    query.merger ? query.merger->add(part, reports[n], done.orders[n]) : passOn(query, reports[n], done.orders[n]);
  }
  if (query.merger) {
    if (!saved.error) query.merger->noteReached(part, query.snapshots[part]);
    query.merger->drain([&](const Report& report, std::optional<std::uint64_t> order) {
      passOn(query, report, order.value_or(state.counters.order));
    });
  }

  StreamEntry* output = query.entry->output;
  if (saved.error) {
    fail(query, *saved.error);
  } else if (output) {
    const saved::ShareReach reach = commonReach(query);
    output->stream.follow(reach.clock, reach.progress);
    output->stream.setOrderReached(reach.order);
  }
  refresh(query);
  if (!output) return;
  state.noteMoved(*output);
  state.settle();
}

void Replica::Core::passOn(Agreed& query, const Report& report, std::uint64_t order) {
  ++query.record.reports;
  query.record.rows += report.rows.size();
  if (StreamEntry* output = query.entry->output) output->stream.publish(messageOf(report), report.time, order);
  state.listener.onReport(report);
}

void Replica::Core::fail(Agreed& query, const std::string& error) {
  query.record.error = error;
  query.merger.reset();
  forgetShares(query);
  state.listener.onQueryFailed(query.entry->status.name, error);
}

void Replica::Core::forgetShares(Agreed& query) {
  for (std::size_t part = 0; part < query.record.shares.size(); ++part) {
    const ShareId share = shareOf(query.entry->status.number, part);
    stopRunner(share);
    for (const RecordKind kind : saved::shelvesOfRunningQuery) records.erase({kind, static_cast<std::uint64_t>(share)});
  }
  if (query.entry->output) query.entry->output->stream.setOrderReached(Stream::everyOrder);
  ++sharesVersion;
}

void Replica::Core::refresh(Agreed& query) {
  const saved::AgreedQueryRecord& record = query.record;
  QueryStatus& status = query.entry->status;
  const auto slowest = std::ranges::min_element(query.snapshots, {}, &QuerySnapshot::done);
  const saved::ShareActivity& activity = record.shares[slowest - query.snapshots.begin()].activity;
  status.state = record.isPaused ? QueryState::Paused : QueryState::Running;
  if (slowest->done != dawn) status.progress = slowest->done;
  status.elements = slowest->counts.elements;
  status.late = slowest->counts.late;
  status.evaluations = slowest->counts.evaluations;
  status.reports = record.reports;
  status.rows = record.rows;
  status.waitingOn = activity.waitingOn;
  status.warnings = query.warnings;
  status.warnings.insert(status.warnings.end(), activity.warnings.begin(), activity.warnings.end());
  status.memoryBytes = 0;
  status.evaluationTime = {};
  for (const saved::ShareRecord& share : record.shares) {
    status.memoryBytes += share.activity.memoryBytes;
    status.evaluationTime += share.activity.evaluationTime;
  }
  if (!record.error) return;
  status.state = QueryState::Failed;
  status.error = *record.error;
  status.waitingOn.clear();
  status.memoryBytes = 0;
}

std::vector<Replica::ShareStatus> Replica::Core::sharesOf(const Agreed& query) {
  std::vector<ShareStatus> shares;
  const QueryStatus& status = query.entry->status;
  for (std::size_t part = 0; !query.record.error && part < query.record.shares.size(); ++part) {
    const saved::ShareActivity& activity = query.record.shares[part].activity;
    shares.push_back({shareOf(status.number, part), status.name, activity.unfinished && !activity.awaitsEndpoint});
  }
  return shares;
}

bool Replica::Core::isUnfinished(const QueryEntry& query, Instant through) const {
  const saved::AgreedQueryRecord& record = queries.at(query.status.number).record;
  return !record.error && std::ranges::any_of(record.shares, [&](const saved::ShareRecord& share) {
    return share.activity.unfinished && *share.activity.unfinished <= through;
  });
}

}  // namespace weir
