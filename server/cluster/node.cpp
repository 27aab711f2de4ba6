// A node's life: making the engine, and what it does at each step.

#include "server/cluster/node.hpp"

#include <unistd.h>

#include <array>

#include "server/connectors/connectors.hpp"

namespace weir::server::cluster {
namespace {

using namespace std::chrono_literals;

constexpr auto saveInterval = 50ms;
constexpr auto fastTicks = 10ms;
constexpr auto slowTicks = 500ms;

/// Even a query that reports nothing tells how far it is, so that its streams' old elements can go.
constexpr auto fullOutputInterval = 1s;

std::string madeUpName() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return std::string(host.data()) + '-' + format(newSession()).substr(0, 4);
}

}  // namespace

Node::Node(Services& services)
    : services_(services),
      log_(services.log),
      name_(services.settings.nodeName.value_or(madeUpName())),
      cache_(services.settings, log_),
      jetStream_(services.settings, log_),
      lastSession_(cache_.lastSession()) {}

Node::~Node() = default;

void Node::recover(EngineOptions options, Hooks hooks) {
  options_ = std::move(options);
  hooks_ = std::move(hooks);
  rules_ = {options_.streamDefaults, options_.limits.streams};
  rebuild();
  std::exception_ptr fault;
  const auto declare = [&] {
    try {
      if (!refusal_) hooks_.declare();
    } catch (const std::exception&) {
      fault = std::current_exception();
    }
  };
  for (bool isDeclared = false; !isDeclared;) {
    stepUntil([this] { return health() == Health::Ok; });
    if (services_.settings.declarations.empty()) {
      hooks_.declare();
      break;
    }
    const auto change = std::make_shared<Change>(Change{declare});
    startChange(change);
    stepUntil([&] { return change->isOver; });
    if (fault) std::rethrow_exception(fault);
    isDeclared = !change->error;
  }
  hasStarted_ = rosterHasChanged_ = true;
}

void Node::stepUntil(const Condition& condition) {
  while (!condition()) {
    options_.checkpoint();
    const std::uint64_t before = progress_.position;
    step(false);
    tick();
    if (mustRebuild_) rollBack();
    isHindered_ = !jetStream_.isConnected();
    if (isHindered_) hooks_.turnAway();
    if (progress_.position == before) std::this_thread::sleep_for(1ms);
  }
  isHindered_ = false;
}

void Node::condemn(const std::string& reason) {
  if (!std::exchange(mustRebuild_, true)) log_.warning(reason + ", so this node starts again from what is saved");
}

void Node::rollBack() {
  endStay(Fate::Unknown);
  resumeWaiters();
  services_.logs.discardAll("this node is joining its cluster again");
  rebuild();
  stepUntil([this] { return progress_.position >= joinsAt_; });  // No reader may see the past.
}

void Node::rebuild() {
  if (!catchingUp_) catchingUp_.emplace(jetStream_);
  while (true) {
    try {
      restore();
      isHindered_ = mustRebuild_ = false;
      return;
    } catch (const Stopping&) {
      throw;
    } catch (const DamagedError& error) {
      cache_.condemn();
      log_.repeatedWarning("joining the cluster", std::string("what is saved is damaged: ") + error.what());
    } catch (const StorageError& error) {
      cacheFails_ = true;
      log_.repeatedWarning("writing the cache in the data folder", error.what());
    } catch (const std::runtime_error& error) {
      log_.repeatedWarning("joining the cluster", error.what());
    }
    isHindered_ = true;
    for (int waited = 0; waited < 20; ++waited) {
      options_.checkpoint();
      hooks_.turnAway();
      std::this_thread::sleep_for(10ms);
    }
  }
}

void Node::restore() {
  reader_.reset();
  checkpointer_.reset();
  replica_.reset();
  engine_.reset();
  agenda_ = {};
  digests_.clear();
  reportEdits_ = {};
  savingWeight_.reset();
  isAhead_ = false;

  progress_ = cache_.open(jetStream_, options_.checkpoint, hooks_.wake);
  RecordSource& records = cache_.storage().records();
  options_.records = &records;
  replica_.emplace(engine_.emplace(options_, services_.logs));
  sharesVersion_ = replica_->sharesVersion();
  progress_.roster.follow(replica_->shares(), progress_.turn);  // A single server's queries have no places yet.
  services_.keys.restore(records);
  services_.registry.restore(records);
  services_.logs.restore(*engine_, records);
  savedPosition_ = progress_.position;
  savedWeight_ = progress_.weight;
  if (cacheFails_) saveCache(true);
  if (cacheFails_) throw StorageError("the cache in the data folder cannot be written");

  joinsAt_ = jetStream_.extent().last;
  reader_.emplace(jetStream_, progress_.logId, progress_.position, hooks_.wake, log_);
  const Checkpointer::Options checkpoints{progress_.logId, cache_.storage().folder().database(),
                                          services_.settings.checkpointSize};
  checkpointer_.emplace(jetStream_, checkpoints, log_);
  noteMembers();
}

void Node::step(bool isInsideAnswer) {
  if (mustRebuild_) return;
  const bool wasInside = std::exchange(isInsideAnswer_, isInsideAnswer);
  try {
    applyLog();
    if (!stay_ && !mustRebuild_ && progress_.position >= joinsAt_) join();
    if (!isAhead_ && !mustRebuild_) {
      if (rosterHasChanged_ && !isInsideAnswer) followRoster();
      sendOutput();
      ReportLogs::publish(services_.logs.takeNews(*engine_, &reportEdits_));
      saveCache(false);
    }
  } catch (const Stopping&) {
    throw;
  } catch (const std::exception& error) {
    if (dynamic_cast<const DamagedError*>(&error)) cache_.condemn();
    condemn(std::string("the log cannot be applied: ") + error.what());
  }
  refuseOverdueChanges();
  if (!mustRebuild_) resumeWaiters();
  isInsideAnswer_ = wasInside;
}

/// A share that has been away, however briefly, goes on from its agreed state like any other.
void Node::followRoster() {
  std::map<ShareId, Turn> tenures;
  std::vector<ShareId> kept;
  std::vector<ShareId> all;
  for (const auto& [share, tenure] : progress_.roster.tenures) {
    if (!stay_ || tenure.owner != stay_->session) continue;
    tenures[share] = tenure.since;
    all.push_back(share);
    const auto before = tenures_.find(share);
    if (before != tenures_.end() && before->second == tenure.since) kept.push_back(share);
  }
  if (kept.size() != all.size()) {
    replica_->run(kept);
    owesFullOutput_ = true;
  }
  replica_->run(all);
  tenures_ = std::move(tenures);
  rosterHasChanged_ = false;
  if (hasStarted_) services_.connectors->setWorking(isCoordinator());
}

void Node::sendOutput() {
  if (!isMember_ || rosterHasChanged_ || outputTicket_) return;
  options_.checkpoint();  // A query that the stop has cut short has not failed.
  const Steady::time_point now = Steady::now();
  const bool isAsked = std::exchange(owesFullOutput_, false);
  Output output{progress_.turn, isAsked || now - lastFullOutput_ >= fullOutputInterval};
  if (output.isFull) lastFullOutput_ = now;
  output.works = replica_->takeWork(output.isFull);
  for (const auto& [sync, question] : std::exchange(questions_, {})) {
    if (auto answer = answerTo(question)) output.answers.push_back({sync, *std::move(answer)});
  }
  if (!isAsked && output.works.empty()) return;
  outputTicket_ = ++lastTicket_;
  stay_->writer.send(lastTicket_, std::move(output));
}

bool Node::tick() {
  if (mustRebuild_) return false;
  replica_->trim();
  sendTick();
  if (stay_) checkpointer_->note(isCoordinator(), savedWeight_, stay_->leases.lowestPosition());
  return engine_->resume();
}

void Node::sendTick() {
  if (!isCoordinator() || tickTicket_ || isAhead_) return;
  const Steady::duration gap = Steady::now() - lastTick_;
  if (gap < fastTicks) return;
  const Replica::ClockUse use = replica_->clockUse();
  if (use != Replica::ClockUse::Queries && gap < slowTicks) return;
  lastTick_ += gap;
  Tick tick{replica_->movedRetentionMarks()};
  if (use == Replica::ClockUse::None && tick.marks.empty()) return;
  tickTicket_ = ++lastTicket_;
  stay_->writer.send(lastTicket_, std::move(tick));
}

/// Elements stay in memory until they are saved, so the log is then left unread.
bool Node::isCacheBehind() const {
  constexpr std::uint64_t mostUnsaved = std::uint64_t{16} << 20;
  return progress_.weight - savedWeight_ > mostUnsaved && agenda_.isClear();
}

void Node::saveCache(bool waits) {
  Storage& storage = cache_.storage();
  const auto finish = [&] {
    const auto outcome = savingWeight_ ? storage.takeOutcome(waits) : std::nullopt;
    if (!outcome) return;
    savedWeight_ = *std::exchange(savingWeight_, std::nullopt);
    cacheFails_ = *outcome != nullptr;
    hooks_.wake();  // The log may have been left unread for this.
    cacheFails_ ? condemn("the cache in the data folder cannot be written") : engine_->noteSaved();
  };
  finish();
  if (savingWeight_ || !agenda_.isClear()) return;
  const bool isDue = progress_.position != savedPosition_ && (Steady::now() >= nextSave_ || isCacheBehind());
  if (!waits && (cacheFails_ || !isDue)) return;
  Edits edits = std::exchange(reportEdits_, {});
  edits.append(services_.keys.takeEdits());
  services_.registry.takeEdits(edits);
  engine_->takeEdits(edits);
  edits.put(progressShelf, 0, encode(progress_));
  storage.commit(std::move(edits));
  savedPosition_ = progress_.position;
  savingWeight_ = progress_.weight;
  nextSave_ = Steady::now() + saveInterval;
  if (waits) finish();
}

void Node::stop(bool isWhole) {
  isStopping_ = true;
  if (stay_) {
    stay_->writer.send(0, Leave{stay_->session});  // So that its queries move at once.
    if (jetStream_.isConnected()) stay_->writer.flush(1s);
  }
  while (!waiters_.empty()) resumeWaiters();
  endStay(Fate::Unknown);
  catchingUp_.reset();
  reader_.reset();
  checkpointer_.reset();
  if (isWhole && replica_ && !mustRebuild_ && !isAhead_ && !cacheFails_) saveCache(true);
}

}  // namespace weir::server::cluster
