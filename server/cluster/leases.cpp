#include "server/cluster/leases.hpp"

#include <algorithm>
#include <charconv>

#include "server/runtime/log.hpp"

namespace weir::server::cluster {
namespace {

constexpr std::string_view revoked = "revoked";
constexpr int renewalsPerLease = 8;

}  // namespace

std::string leaseKeyOf(Session session) {
  return "lease." + format(session);
}

Leases::Leases(JetStream& jetStream, Session own, Steady::duration leaseTime, std::function<void(Session)> onRevoked,
               Log& log)
    : jetStream_(jetStream),
      own_(own),
      leaseTime_(leaseTime),
      onRevoked_(std::move(onRevoked)),
      log_(log),
      thread_([this](const std::stop_token& stop) { work(stop); }) {}

void Leases::watch(const std::vector<Session>& members) {
  const std::lock_guard lock(mutex_);
  for (const Session session : std::exchange(members_, members)) {
    if (std::ranges::count(members, session) == 0) departed_.push_back(session);
  }
  std::erase(members_, own_);
  lowestPosition_ = 0;
}

std::uint64_t Leases::lowestPosition() const {
  const std::lock_guard lock(mutex_);
  return lowestPosition_;
}

bool Leases::isHeld() const {
  return Steady::now() - renewedAt_.load() < leaseTime_;
}

void Leases::giveUp() {
  thread_ = {};
  try {
    if (jetStream_.isConnected()) jetStream_.erase(leaseKeyOf(own_));
  } catch (const JetStreamError& error) {
    log_.debug(std::string("the lease stays behind: ") + error.what());
  }
}

void Leases::work(const std::stop_token& stop) {
  Steady::time_point lastRound = Steady::now();
  do {
    try {
      renew();
      // The others could not renew either during an outage, or if the whole machine stood still.
      if (Steady::now() - lastRound > leaseTime_ / 2) {
        for (auto& [session, watched] : watched_) watched.since = Steady::now();
      }
      checkOthers();
      lastRound = Steady::now();
    } catch (const JetStreamError& error) {
      log_.repeatedWarning("renewing the lease", error.what());
    }
  } while (pause(stop, leaseTime_ / renewalsPerLease));
}

void Leases::renew() {
  if (isRevoked_) return;
  const std::string key = leaseKeyOf(own_);
  const Steady::time_point start = Steady::now();
  if (const auto revision = jetStream_.replace(key, std::to_string(position_), revision_)) {
    revision_ = *revision;
    renewedAt_ = start;
    return;
  }
  // An earlier renewal may have been made without an answer.
  const auto lease = jetStream_.get(key);
  revision_ = lease ? lease->revision : 0;
  isRevoked_ = lease && lease->bytes == revoked;
  if (isRevoked_) onRevoked_(own_);
}

void Leases::checkOthers() {
  std::unique_lock lock(mutex_);
  const std::vector<Session> members = members_;
  const std::vector<Session> departed = std::exchange(departed_, {});
  lock.unlock();
  for (const Session session : departed) {
    watched_.erase(session);
    jetStream_.erase(leaseKeyOf(session));
  }
  std::uint64_t lowest = position_;
  for (const Session session : members) {
    Watched& watched = watched_[session];
    check(session, watched);
    lowest = std::min(lowest, watched.position);
  }
  lock.lock();
  if (members == members_) lowestPosition_ = lowest;
}

void Leases::check(Session session, Watched& watched) {
  if (watched.isRevoked) return;
  const JetStream::Value lease = jetStream_.get(leaseKeyOf(session)).value_or(JetStream::Value());
  if (std::exchange(watched.revision, lease.revision) != lease.revision) watched.since = Steady::now();
  std::from_chars(lease.bytes.data(), lease.bytes.data() + lease.bytes.size(), watched.position);
  const bool hasRunOut = Steady::now() - watched.since >= leaseTime_;
  watched.isRevoked =
      lease.bytes == revoked || (hasRunOut && jetStream_.replace(leaseKeyOf(session), revoked, lease.revision));
  if (watched.isRevoked) onRevoked_(session);
}

}  // namespace weir::server::cluster
