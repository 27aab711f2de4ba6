// Tasks that wait for their entries to come back.

#include "server/cluster/node.hpp"

namespace weir::server::cluster {
namespace {

/// Long enough for a connection to move to another NATS server.
constexpr std::chrono::seconds patienceWithoutJetStream(5);

std::size_t bytesOf(const Input& input) {
  std::size_t bytes = 0;
  for (const Parsed& parsed : input.messages) bytes += parsed.bytes();
  return bytes;
}

}  // namespace

Node::Sending::Sending(Node& node, Entry::Content content) : node_(node), ticket_(node.send(std::move(content), {})) {}

std::uint64_t Node::send(Entry::Content content, Sent sent) {
  if (!stay_) sent.fate = Fate::Void;
  sent_[++lastTicket_] = std::move(sent);
  if (stay_) stay_->writer.send(lastTicket_, std::move(content));
  return lastTicket_;
}

Journal::Saving Node::deliver(std::shared_ptr<const Input> input, InputOutcome& outcome) {
  const Feed feed{rules_, input};
  hooks_.noteUnderWay(bytesUnderWay_ += bytesOf(*input));
  return {this, true, send(feed, {std::move(input), &outcome})};
}

bool Node::hasWaitedInVain(Steady::time_point since) const {
  return Steady::now() - since > patienceWithoutJetStream && health() != Health::Ok;
}

void Node::suspend(std::coroutine_handle<> task, std::uint64_t ticket) {
  if (const auto change = awaited_.find(ticket); change != awaited_.end()) {
    const auto isOver = [this, awaited = change->second, since = Steady::now()] {
      return awaited->isOver || hasWaitedInVain(since);
    };
    waiters_.emplace_back(isOver, task);
    return;
  }
  // A connector would send its messages again, so it waits to be sure.
  const auto isSettled = [this, &sent = sent_.at(ticket), since = Steady::now()] {
    return sent.fate != Fate::Open || (!sent.input->isOfConnector && hasWaitedInVain(since));
  };
  waiters_.emplace_back(isSettled, task);
}

void Node::conclude(std::uint64_t ticket) {
  Fate fate = Fate::Unknown;
  if (const auto change = awaited_.extract(ticket)) {
    if (change.mapped()->error) std::rethrow_exception(change.mapped()->error);
    if (change.mapped()->isOver) return;
  } else {
    const Sent sent = std::move(sent_.extract(ticket).mapped());
    hooks_.noteUnderWay(bytesUnderWay_ -= bytesOf(*sent.input));
    fate = sent.fate;
    if (fate == Fate::Open && stay_ && stay_->writer.withdraw(ticket)) fate = Fate::Void;
  }
  if (fate == Fate::Applied) return;
  if (isStopping_) throw Stopping();
  if (fate == Fate::Void) throw Unavailable("this node has lost touch with its cluster. Nothing was changed");
  throw Unavailable("JetStream has not answered, so the change may or may not be made");
}

/// A task that is resumed may add waiters, and make the conditions of others true.
void Node::resumeWaiters() {
  for (bool hasResumed = true; std::exchange(hasResumed, false);) {
    for (auto waiter = waiters_.begin(); waiter != waiters_.end();) {
      if (!isStopping_ && !waiter->first()) {
        ++waiter;
        continue;
      }
      const std::coroutine_handle<> task = waiter->second;
      const bool isLast = std::next(waiter) == waiters_.end();
      waiter = waiters_.erase(waiter);
      task.resume();
      hasResumed = true;
      if (isLast) break;
    }
  }
}

}  // namespace weir::server::cluster
