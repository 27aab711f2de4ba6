// Being a member, and being seen as one.

#include "server/cluster/node.hpp"
#include "server/cluster/view.hpp"
#include "server/connectors/connectors.hpp"

namespace weir::server::cluster {

Node::Stay::Stay(Node& node, Session given)
    : session(given),
      writer(node.jetStream_, session, node.log_),
      leases(
          node.jetStream_, session, node.services_.settings.leaseTime,
          [this](Session revoked) { writer.send(0, Leave{revoked}); }, node.log_) {}

void Node::join() {
  auto stay = std::make_unique<Stay>(*this, newSession());
  stay->writer.note({progress_.position, progress_.digest});
  if (lastSession_) stay->writer.send(0, Leave{*lastSession_});
  stay->writer.send(0, Join{name_});
  lastSession_ = stay->session;
  cache_.noteSession(stay->session);
  {
    const std::lock_guard lock(stayMutex_);
    stay_ = std::move(stay);
  }
  noteMembers();
}

void Node::endStay(Fate fate) {
  isMember_ = false;
  std::unique_lock lock(stayMutex_);
  const std::unique_ptr<Stay> ended = std::move(stay_);
  lock.unlock();
  if (hasStarted_ && !isStopping_) services_.connectors->setWorking(false);
  if (ended) ended->leases.giveUp();
  for (auto& [ticket, sent] : sent_) {
    if (sent.fate == Fate::Open) sent.fate = fate;
  }
  tenures_.clear();
  questions_.clear();
  outputTicket_.reset();
  tickTicket_.reset();
  rosterHasChanged_ = true;
}

void Node::noteMembers() {
  rosterHasChanged_ = true;
  if (!stay_) return;
  std::vector<Session> sessions;
  sessions.reserve(progress_.roster.members.size());
  for (const Roster::Member& member : progress_.roster.members) sessions.push_back(member.session);
  stay_->leases.watch(sessions);
  isMember_ = progress_.roster.find(stay_->session) != nullptr;
  if (isMember_) catchingUp_.reset();
}

Journal::Health Node::health() const {
  if (cacheFails_) return Health::CannotWrite;
  const std::lock_guard lock(stayMutex_);
  const bool isReady = isMember_ && stay_ && jetStream_.isConnected() && stay_->leases.isHeld() &&
                       stay_->writer.stuckFor() < services_.settings.leaseTime;
  return isReady ? Health::Ok : Health::NoJetStream;
}

void Node::requireWritable() const {
  const Health state = health();
  if (state == Health::CannotWrite) throw StorageError("the node cannot write to its data folder. Nothing was changed");
  if (state != Health::Ok) throw Unavailable("this node is not in touch with JetStream. Nothing was changed");
}

void Node::requireEngine() const {
  if (isHindered_) throw Unavailable("this node cannot join its cluster yet; its log says why. Nothing was changed");
}

std::shared_ptr<const ClusterView> Node::cluster() {
  auto view = std::make_shared<ClusterView>(ClusterView{services_.settings.clusterName, name_, health() == Health::Ok,
                                                        progress_.position, checkpointer_->position()});
  const Roster& roster = progress_.roster;
  for (const Roster::Member& member : roster.members) {
    view->nodes.push_back(
        {member.name, stay_ && member.session == stay_->session, roster.isCoordinator(member.session)});
  }
  for (const auto& [share, tenure] : roster.tenures) {
    const Roster::Member* owner = roster.find(tenure.owner);
    if (!owner) continue;
    view->nodes[static_cast<std::size_t>(owner - roster.members.data())].queries.push_back(tenure.query);
    view->nodesOfQueries[tenure.query].push_back(owner->name);
  }
  return view;
}

}  // namespace weir::server::cluster
