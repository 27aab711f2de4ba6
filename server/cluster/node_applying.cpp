// What each entry of the log does. Apart from telling this node's own waiters, it must be the same on every node.

#include "server/cluster/node.hpp"
#include "server/connectors/connectors.hpp"
#include "server/http/text.hpp"

namespace weir::server::cluster {
namespace {

constexpr std::size_t keptDigests = 4096;
constexpr std::chrono::milliseconds longestStep(10);

/// A feed that fails for its content fails alike on every node. One that fails for want of memory does not.
void requireAgreed(const std::exception_ptr& error) {
  try {
    if (error) std::rethrow_exception(error);
  } catch (const InputError&) {
    return;
  } catch (const ConflictError&) {
    return;
  }
}

}  // namespace

void Node::applyLog() {
  const Steady::time_point end = Steady::now() + longestStep;
  while (!mustRebuild_) {
    if (const Entry* entry = agenda_.next()) {
      if (isInsideAnswer_ && entry->is<Release>()) return;
      applyEntry(agenda_.takeNext());
    } else if (isCacheBehind()) {
      return;
    } else if (Steady::now() >= end) {
      return hooks_.wake();
    } else if (const std::optional<std::string> message = reader_->take()) {
      takeMessage(*message);
    } else {
      if (const auto loss = reader_->loss()) condemn(*loss);
      return;
    }
  }
}

/// What was wrong before this node began to read has been seen to, or it would start again for ever.
bool Node::agreesWith(Reading other) const {
  const std::uint64_t age = progress_.position - other.position;
  if (progress_.position <= joinsAt_ || other.position == 0) return true;
  if (other.position >= progress_.position) return false;
  return age >= digests_.size() || digests_[age] == other.digest;
}

void Node::takeMessage(std::string_view message) {
  progress_.pass(message);
  digests_.push_front(progress_.digest);
  if (digests_.size() > keptDigests) digests_.pop_back();
  if (stay_) {
    stay_->leases.notePosition(progress_.position);
    stay_->writer.note({progress_.position, progress_.digest});
  }
  const std::optional<Frame> frame = frameOf(message);
  if (frame && !agreesWith(frame->reading)) throw DamagedError("JetStream has given two nodes different messages");
  const std::optional<std::string> batch = frame ? progress_.frames.take(*frame) : std::nullopt;
  if (!frame || !batch) return;
  const auto ownInput = [&](std::uint64_t ticket) {
    const auto found = stay_ && frame->sender == stay_->session ? sent_.find(ticket) : sent_.end();
    return found == sent_.end() ? nullptr : found->second.input;
  };
  for (Entry& entry : readBatch(*batch, frame->sender, ownInput)) agenda_.add(std::move(entry));
}

void Node::applyEntry(const Entry& entry) {
  ++progress_.turn;
  const bool isOwnEntry = isOwn(entry);
  const bool mayCount = entry.is<Join>() || entry.is<Leave>() || progress_.roster.find(entry.sender);
  const bool counts = mayCount && std::visit([&](const auto& content) { return apply(entry, content); }, entry.content);
  if (!isOwnEntry) return;
  if (entry.ticket == outputTicket_) outputTicket_.reset();
  if (entry.ticket == tickTicket_) tickTicket_.reset();
  if (const auto sent = sent_.find(entry.ticket); sent != sent_.end()) {
    sent->second.fate = counts ? Fate::Applied : Fate::Void;
    sent->second.turn = progress_.turn;
  }
}

bool Node::apply(const Entry& entry, const Join& join) {
  if (std::ranges::count(progress_.frames.closed, entry.sender) != 0) return false;
  progress_.roster.join(entry.sender, join.name, progress_.turn);
  if (stay_) log_.info("node " + quote(join.name) + " has joined the cluster");
  noteMembers();
  return true;
}

bool Node::apply(const Entry& /*entry*/, const Leave& leave) {
  const Roster::Member* member = progress_.roster.find(leave.session);
  const bool isSelf = stay_ && leave.session == stay_->session;
  if (member && stay_ && !isSelf) log_.info("node " + quote(member->name) + " has left the cluster");
  progress_.frames.close(leave.session);
  progress_.roster.leave(leave.session, progress_.turn);
  if (agenda_.holder() == leave.session) agenda_.release();
  if (isSelf) {
    log_.warning("this node has lost its lease, and its queries have moved; it joins again");
    endStay(Fate::Void);
    if (isAhead_) condemn("its last change did not get into the log");
  }
  noteMembers();
  return true;
}

bool Node::apply(const Entry& entry, const Feed& feed) {
  const Input& input = *feed.input;
  if (input.isOfConnector && !progress_.roster.isCoordinator(entry.sender)) return false;
  const Instant now = replica_->begin(entry.time, feed.rules);
  InputOutcome outcome = applyInput(input, now, *engine_, services_.keys, services_.registry);
  requireAgreed(outcome.progressError);
  for (std::size_t n = 0; n < outcome.outcomes.size() && !outcome.isRepeat; ++n) {
    const auto* error = std::get_if<std::exception_ptr>(&outcome.outcomes[n]);
    if (error && input.messages[n].message) requireAgreed(*error);
  }
  const auto sent = isOwn(entry) ? sent_.find(entry.ticket) : sent_.end();
  if (sent != sent_.end()) *sent->second.outcome = std::move(outcome);
  return true;
}

bool Node::apply(const Entry& entry, const Tick& tick) {
  replica_->begin(entry.time, rules_);
  replica_->tick(tick.marks);
  return true;
}

bool Node::apply(const Entry& /*entry*/, const Sync& sync) {
  if (!sync.wantsOutput || !isMember_) return true;
  owesFullOutput_ = true;
  if (!sync.question.empty()) questions_.emplace_back(progress_.turn, sync.question);
  return true;
}

bool Node::apply(const Entry& entry, const Output& output) {
  for (const Work& work : output.works) {
    if (progress_.roster.owns(entry.sender, work.share, output.through)) replica_->applyWork(work);
  }
  if (output.isFull) progress_.roster.noteAnswered(entry.sender, output.through);
  for (const Answer& answer : output.answers) {
    for (auto& [ticket, sent] : sent_) {
      if (sent.turn == answer.sync) sent.answers.push_back(answer.bytes);
    }
  }
  followShares();
  return true;
}

bool Node::apply(const Entry& entry, const Hold& /*hold*/) {
  agenda_.hold(entry.sender);
  return true;
}

bool Node::apply(const Entry& entry, const Floor& floor) {
  if (agenda_.holder() != entry.sender) return false;
  agenda_.giveFloor();
  replica_->begin(entry.time, floor.rules);
  return true;
}

bool Node::apply(const Entry& entry, const Release& release) {
  if (agenda_.holder() != entry.sender) return false;
  agenda_.release();
  if (release.recording.empty()) return true;
  if (isOwn(entry)) {
    isAhead_ = false;
  } else {
    replica_->applyRecording(release.recording);
    services_.registry.apply(release.registry);
    if (hasStarted_ && !release.registry.empty()) services_.connectors->followRegistry();
    services_.keys.forgetAllBut(engine_->streams());
  }
  followShares();
  return true;
}

void Node::followShares() {
  if (std::exchange(sharesVersion_, replica_->sharesVersion()) == replica_->sharesVersion()) return;
  progress_.roster.follow(replica_->shares(), progress_.turn);
  rosterHasChanged_ = true;
}

}  // namespace weir::server::cluster
