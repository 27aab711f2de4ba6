#pragma once

#include <atomic>
#include <thread>

#include "server/cluster/entry.hpp"
#include "server/cluster/pause.hpp"
#include "server/jetstream/jetstream.hpp"

namespace weir::server::cluster {

/// Renews a session's lease in the key-value store, and watches those of the others, on a thread of its own.
///
/// A lease runs out when a watcher has seen it unchanged for the lease time, by its own clock and while JetStream has
/// answered. It revokes it with a compare-and-set, which fails if the holder has renewed it after all.
class Leases {
public:
  /// `onRevoked` is called on the thread, once for each session, which may be its own.
  Leases(JetStream& jetStream, Session own, Steady::duration leaseTime, std::function<void(Session)> onRevoked,
         Log& log);

  void watch(const std::vector<Session>& members);

  /// The lease tells the others how much of the log this node still needs.
  void notePosition(std::uint64_t position) { position_ = position; }

  /// The least that the others have told, or 0 if one has not.
  [[nodiscard]] std::uint64_t lowestPosition() const;

  [[nodiscard]] bool isHeld() const;

  /// Ends the thread, and removes the lease.
  void giveUp();

private:
  struct Watched {
    std::uint64_t revision = 0;
    std::uint64_t position = 0;
    Steady::time_point since = Steady::now();
    bool isRevoked = false;
  };

  void work(const std::stop_token& stop);
  void renew();
  void check(Session session, Watched& watched);
  void checkOthers();

  JetStream& jetStream_;
  const Session own_;
  const Steady::duration leaseTime_;
  std::function<void(Session)> onRevoked_;
  Log& log_;
  std::uint64_t revision_ = 0;
  bool isRevoked_ = false;
  std::map<Session, Watched> watched_;
  std::atomic<std::uint64_t> position_ = 0;
  std::atomic<Steady::time_point> renewedAt_ = Steady::now();
  mutable std::mutex mutex_;
  std::vector<Session> members_;
  std::vector<Session> departed_;  ///< Their leases are yet to be removed.
  std::uint64_t lowestPosition_ = 0;
  std::jthread thread_;
};

std::string leaseKeyOf(Session session);

}  // namespace weir::server::cluster
