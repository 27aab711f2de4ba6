// The shares that this replica evaluates.

#include "engine/replica/core.hpp"
#include "engine/saved/queries.hpp"
#include "engine/saved/runs.hpp"

namespace weir {
namespace {

using Runner = Replica::Core::Runner;

saved::ShareActivity activityOf(const QueryEntry& runner) {
  QueryStatus status = statusOf(runner);
  saved::ShareActivity activity{std::move(status.waitingOn), status.memoryBytes, status.evaluationTime,
                                std::move(status.warnings)};
  if (runner.running) {
    activity.unfinished = runner.running->cohort().unfinished();
    activity.awaitsEndpoint = runner.running->cohort().awaitsEndpoint();
  }
  return activity;
}

/// Only a query that reads it together with another stream asks how far in the order a stream has got.
bool isMergedWithOthers(const StreamEntry& stream) {
  return std::ranges::any_of(stream.readers, [](const QueryEntry* reader) {
    return reader->inputs.size() > 1 || (reader->output && isMergedWithOthers(*reader->output));
  });
}

/// Takes a change back, for a scope.
class Undone {
public:
  Undone(Store& store, const StoreChange& change) : store_(store) {
    change.quads.forEach([&](Slot slot) { inverse_.quads.add(change.quads.row(slot), -change.quads.weight(slot)); });
    change.graphs.forEach(
        [&](Slot slot) { inverse_.graphs.add(change.graphs.row(slot), -change.graphs.weight(slot)); });
    store.undo(change);
  }

  ~Undone() { store_.undo(inverse_); }
  Undone(const Undone&) = delete;
  Undone& operator=(const Undone&) = delete;

private:
  Store& store_;
  StoreChange inverse_;
};

}  // namespace

void Replica::Core::run(const std::vector<ShareId>& shares) {
  const std::set<ShareId> wanted(shares.begin(), shares.end());
  for (auto next = running.begin(); next != running.end();) {
    if (const ShareId share = next++->first; !wanted.contains(share)) stopRunner(share);
  }
  std::vector<ShareId> current;
  std::vector<ShareId> outdated;
  for (const ShareId share : wanted) {
    if (running.contains(share)) continue;
    const bool isCurrent = queries.at(queryOf(share)).record.shares.at(partOf(share)).storeVersion == storeVersion;
    (isCurrent ? current : outdated).push_back(share);
  }
  if (!outdated.empty()) startBeforeStoreChange(outdated);
  for (const ShareId share : current) state.letShare(startRunner(share).entry);
  state.settle();
}

/// Their node has gone before it could tell what the last change did to them. They had taken all that came before it.
void Replica::Core::startBeforeStoreChange(const std::vector<ShareId>& shares) {
  state.resumeAll(EngineLimits::none);  // They are reading the store.
  std::vector<Runner*> started;
  const Engine::State::KeepingTerms keeping(state);
  StoreChange change;
  records.read(lastStoreChange, 0, [&](std::uint64_t, const std::string& run) {
    saved::addStoreChange(run, change, state.dictionary);
    return true;
  });
  {
    const Undone undone(state.store, change);
    for (const ShareId share : shares) started.push_back(&startRunner(share));
  }
  const Round round = state.nextRound();
  for (Runner* runner : started) {
    if (runner->entry.running) runner->entry.running->cohort().noteStoreChange(change, round);
  }
  for (Runner* runner : started) state.letShare(runner->entry);
}

Runner& Replica::Core::startRunner(ShareId share) {
  const Agreed& query = queries.at(queryOf(share));
  const QueryEntry& listed = *query.entry;
  Runner& runner = *(running[share] = std::make_unique<Runner>());
  QueryEntry& entry = runner.entry;
  entry.status = listed.status;
  entry.status.warnings.clear();
  entry.base = listed.base;
  entry.imports = listed.imports;
  entry.rangedOver = listed.rangedOver;
  entry.inputs = listed.inputs;
  entry.part = {partOf(share), listed.status.partitions};
  entry.outbox = [this, &runner](const Report& report, std::optional<std::uint64_t> cause) {
    runner.reports.push_back(report);
    runner.orders.push_back(cause.value_or(state.counters.order));
  };
  runner.storeVersion = query.record.shares[partOf(share)].storeVersion;
  query.entry->runners.push_back(&entry);
  runnerEntries.push_back(&entry);

  QuerySnapshot snapshot = query.snapshots[partOf(share)];
  snapshot.isPaused = query.record.isPaused;
  state.restoreQuery(entry, snapshot, records);
  return runner;
}

void Replica::Core::stopRunner(ShareId share) {
  const auto stopped = running.extract(share);
  if (!stopped) return;
  std::erase(runnerEntries, &stopped.mapped()->entry);
  std::erase(queries.at(queryOf(share)).entry->runners, &stopped.mapped()->entry);
}

saved::ShareReach Replica::Core::reachOf(const Runner& runner) const {
  const StreamEntry* output = queries.at(runner.entry.status.number).entry->output;
  if (!runner.entry.running || (!output && runner.entry.part.count == 1)) return runner.reach;
  Cohort& cohort = runner.entry.running->cohort();
  saved::ShareReach reach{cohort.merge().clock(), cohort.progress(), runner.reach.order};
  if (output && isMergedWithOthers(*output)) {
    reach.order = state.counters.order;
    for (const StreamEntry* input : runner.entry.inputs)
      reach.order = std::min(reach.order, input->stream.orderReached());
  }
  return reach;
}

std::string Replica::Core::takeWorkOf(Runner& runner, bool wantsAll) {
  const QueryEntry& entry = runner.entry;
  if (runner.hasToldOfFailure) return {};
  const saved::ShareReach reach = reachOf(runner);
  // The other parts' reports wait until this one is known to have none for that evaluation.
  const std::uint64_t evaluations = entry.running && entry.part.count > 1 ? entry.running->counts().evaluations : 0;
  const bool hasNews = !entry.running || !runner.reports.empty() || reach != runner.reach ||
                       evaluations != runner.evaluations || runner.storeVersion != storeVersion;
  if (!hasNews && !wantsAll) return {};

  Edits edits;
  saved::saveQueryState(edits, entry, runner.state);
  saved::WorkRecord work{storeVersion, reach, activityOf(entry), madeOf(edits)};
  std::string activity = saved::encode(work.activity);
  if (!hasNews && work.edits.empty() && activity == runner.activity) return {};

  std::vector<const Report*> reports;
  reports.reserve(runner.reports.size());
  for (const Report& report : runner.reports) reports.push_back(&report);
  work.reports = saved::encodeReports(reports);
  work.orders = std::exchange(runner.orders, {});
  runner.reports.clear();
  runner.activity = std::move(activity);
  runner.reach = reach;
  runner.evaluations = evaluations;
  runner.storeVersion = storeVersion;
  runner.hasToldOfFailure = !entry.running;
  return saved::encode(work);
}

}  // namespace weir
