// Changes to the catalogue and to static data. The node takes the floor, runs the task as a single server would, and
// sends the others its effects.

#include "server/cluster/node.hpp"

namespace weir::server::cluster {
namespace {

using namespace std::chrono_literals;

constexpr auto patienceForQueries = 60s;

bool isAny(const QueryStatus& /*query*/) {
  return true;
}

}  // namespace

void Node::run(std::coroutine_handle<> task, Access access) {
  if (access == Access::Reads || access == Access::Answers) return task.resume();
  startChange(std::make_shared<Change>(Change{[task] { task.resume(); }, access}));
}

void Node::throwIfRefused() {
  if (refusal_) std::rethrow_exception(refusal_);
}

Journal::Saving Node::saved() {
  if (!running_) return {this, false};
  awaited_[++lastTicket_] = running_;
  return {this, true, lastTicket_};
}

void Node::refuse(Change& change, const std::string& reason) {
  if (!change.run) return;
  change.error = refusal_ = std::make_exception_ptr(Unavailable(reason + ". Nothing was changed"));
  std::exchange(change.run, nullptr)();
  refusal_ = nullptr;
}

void Node::refuseOverdueChanges() {
  for (const std::shared_ptr<Change>& change : changes_) {
    if (hasWaitedInVain(change->since)) refuse(*change, "this node is not in touch with JetStream");
  }
}

void Node::startChange(const std::shared_ptr<Change>& change) {
  if (health() != Health::Ok) {
    change->isOver = true;
    return refuse(*change, "this node is not in touch with JetStream");
  }
  changes_.push_back(change);
  const auto end = [this, change] {
    changes_.remove(change);
    refuse(*change, "this node has lost touch with its cluster");
    change->isOver = true;
  };
  makeChange(change).start([end](bool) { end(); },
                           [end, change](const std::exception_ptr& error) {
                             change->error = error;
                             end();
                           });
}

/// Refuses the change if the queries do not come to rest.
Task<bool> Node::bringToRest(std::shared_ptr<Change> change) {
  if (!change->run || progress_.roster.tenures.empty()) co_return true;
  const bool rescues = change->access == Access::Rescues;
  const auto end = Steady::now() + (rescues ? services_.settings.leaseTime / 2 : patienceForQueries);
  Hearing hearing{.isChosen = isAny, .needsRest = !rescues};
  hearing.givesUp = [&] { return !change->run || Steady::now() >= end; };
  Finishing<Heard> hearingAll(hear(std::move(hearing)));
  co_await hearingAll;
  const Heard heard = hearingAll.take();
  if (!heard.isComplete && !rescues && isMember_) refuse(*change, "a node that runs a query has not answered");
  co_return heard.isComplete;
}

Task<bool> Node::makeChange(std::shared_ptr<Change> change) {
  const Condition hasTurn = [&] { return changes_.front() == change; };
  co_await until(hasTurn);
  if (!change->run || !isMember_) co_return false;

  // If a node is dead, it is better to wait for that before all input is held back.
  Finishing<bool> resting(bringToRest(change));
  co_await resting;
  const Condition isOutside = [&] { return !isInsideAnswer_ || !change->run; };
  co_await until(isOutside);
  if (!change->run || !isMember_) co_return false;

  isHolding_ = true;
  Finishing<bool> holding(holdAndRun(change));
  co_await holding;
  isHolding_ = false;
  changes_.remove(change);
  if (!holding.take()) co_return false;

  // By the time of the reply, every node knows of the change, and a new query runs.
  Hearing hearing{.isChosen = isAny, .needsEveryMember = true};
  hearing.givesUp = [this, end = Steady::now() + 2 * services_.settings.leaseTime] {
    return Steady::now() >= end || health() != Health::Ok;
  };
  Finishing<Heard> spreading(hear(std::move(hearing)));
  co_await spreading;
  co_return true;
}

/// Once the Hold is sent, only the log can say what has become of it, so this waits however long that takes.
Task<bool> Node::holdAndRun(std::shared_ptr<Change> change) {
  const Session session = stay_->session;
  const auto isSameStay = [&] { return stay_ && stay_->session == session; };
  const Sending hold(*this, Hold{});
  const Condition isHeld = [&] { return hold->fate != Fate::Open; };
  co_await until(isHeld);
  if (!isSameStay()) co_return false;

  Finishing<bool> resting(bringToRest(change));
  co_await resting;
  Release effects;
  if (change->run && isSameStay()) {
    const Sending floor(*this, Floor{rules_});
    const Condition hasFloor = [&] { return floor->fate != Fate::Open && !(isInsideAnswer_ && isSameStay()); };
    co_await until(hasFloor);
    if (change->run && isSameStay()) effects = runOnFloor(*change);
  }
  if (!isSameStay()) co_return false;

  const bool hasRun = !effects.recording.empty();
  const Sending release(*this, std::move(effects));
  const Condition isReleased = [&] { return release->fate != Fate::Open; };
  co_await until(isReleased);
  if (hasRun && release->fate != Fate::Applied) {
    change->error = std::make_exception_ptr(Unavailable(
        std::string("this node has lost touch with its cluster") +
        (release->fate == Fate::Void ? ". Nothing was changed" : ", so the change may or may not be made")));
  }
  co_return hasRun && !change->error;
}

Release Node::runOnFloor(Change& change) {
  isAhead_ = true;
  replica_->startRecording();
  services_.registry.startRecording();
  running_ = changes_.front();
  std::exchange(change.run, nullptr)();
  running_.reset();
  return {replica_->takeRecording(), services_.registry.takeRecording()};
}

}  // namespace weir::server::cluster
