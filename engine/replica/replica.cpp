#include <set>

#include "engine/replica/core.hpp"

namespace weir {
namespace {

/// Ticks come far more often while a stream can be idle, so a longer gap is an outage, and not the stream's silence.
constexpr std::chrono::seconds longestGap(3);

}  // namespace

Replica::Core::Core(Engine& engine) : engine(engine), state(*engine.state_) {
  state.replication = this;
}

Replica::Core::~Core() {
  while (!running.empty()) stopRunner(running.begin()->first);
  state.replication = nullptr;
}

Replica::Replica(Engine& engine) : core_(std::make_unique<Core>(engine)) {
  core_->restore();
}

Replica::~Replica() = default;

Instant Replica::begin(Instant time, const Rules& rules) {
  Engine::State& state = core_->state;
  state.options.streamDefaults = rules.streamDefaults;
  state.options.limits.streams = rules.maxStreams;
  if (core_->time != dawn && time > later(core_->time, longestGap)) {
    for (const auto& [name, entry] : state.catalog.streams()) entry->stream.skipSilence(time - core_->time);
  }
  return core_->time = std::max(core_->time, time);
}

void Replica::tick(std::span<const RetentionMark> marks) {
  for (const RetentionMark& mark : marks) {
    StreamEntry* entry = core_->state.catalog.findStream(mark.stream);
    if (entry && mark.first <= entry->stream.last()) entry->agreedFirst = std::max(entry->agreedFirst, mark.first);
  }
  core_->engine.tick(core_->time);
}

void Replica::trim() {
  for (const auto& [name, entry] : core_->state.catalog.streams()) core_->state.trim(*entry);
}

std::vector<RetentionMark> Replica::movedRetentionMarks() const {
  std::vector<RetentionMark> marks;
  for (const auto& [name, entry] : core_->state.catalog.streams()) {
    if (entry->stream.first() > entry->agreedFirst) marks.push_back({name, entry->stream.first()});
  }
  return marks;
}

Replica::ClockUse Replica::clockUse() const {
  ClockUse use = ClockUse::None;
  for (const auto& [name, entry] : core_->state.catalog.streams()) {
    const StreamSettings& settings = entry->stream.settings();
    if (entry->publisher || (settings.clock != Clock::Arrival && !settings.idle)) continue;
    if (!entry->readers.empty()) return ClockUse::Queries;
    use = ClockUse::Streams;
  }
  return use;
}

void Replica::applyWork(const Work& work) {
  core_->applyWork(work);
}

void Replica::run(const std::vector<ShareId>& shares) {
  core_->run(shares);
}

std::vector<Work> Replica::takeWork(bool all) {
  std::vector<Work> works;
  for (const auto& [share, runner] : core_->running) {
    std::string bytes = core_->takeWorkOf(*runner, all);
    if (!bytes.empty()) works.push_back({share, std::move(bytes)});
  }
  return works;
}

std::vector<Replica::ShareStatus> Replica::shares() const {
  std::vector<ShareStatus> all;
  for (const auto& [number, query] : core_->queries) std::ranges::move(Core::sharesOf(query), std::back_inserter(all));
  return all;
}

std::uint64_t Replica::sharesVersion() const {
  return core_->sharesVersion;
}

std::vector<std::vector<Replica::ShareStatus>> Replica::stagesOf(const Chooser& isChosen) const {
  const std::vector<QueryEntry*>& ordered = core_->state.catalog.queriesInOrder();
  std::set<const QueryEntry*> leading;
  std::map<std::size_t, std::vector<ShareStatus>> byDepth;
  for (auto query = ordered.rbegin(); query != ordered.rend(); ++query) {
    const QueryEntry& entry = **query;
    if (!leading.contains(&entry) && !isChosen(entry.status)) continue;
    for (const StreamEntry* input : entry.inputs) leading.insert(input->publisher);
    for (ShareStatus& share : Core::sharesOf(core_->queries.at(entry.status.number))) {
      byDepth[entry.depth].push_back(std::move(share));
    }
  }
  std::vector<std::vector<ShareStatus>> stages;
  stages.reserve(byDepth.size());
  for (auto& [depth, stage] : byDepth) stages.push_back(std::move(stage));
  return stages;
}

std::vector<PlanNode> Replica::plansOf(const std::string& query) const {
  std::vector<PlanNode> plans;
  const QueryEntry* entry = core_->state.catalog.findQuery(query);
  if (!entry) return plans;
  for (const QueryEntry* runner : entry->runners) {
    if (runner->running) plans.push_back(runner->running->describe());
  }
  return plans;
}

}  // namespace weir
