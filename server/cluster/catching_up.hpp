#pragma once

// A node that is not yet a member has no lease to say how much of the log it needs. Without a word from it, a busy
// cluster could purge the log ahead of it again and again.

#include <thread>

#include "server/cluster/pause.hpp"
#include "server/jetstream/jetstream.hpp"

namespace weir::server::cluster {

/// Keeps saying, for as long as it lives, that a node is catching up.
class CatchingUp {
public:
  explicit CatchingUp(JetStream& jetStream);

private:
  std::jthread thread_;
};

/// Listens for that, if it is asked about once a second.
class CatchUpWatch {
public:
  /// A node that never gets there must not keep the log for ever, so after long this is false anyway. Throws
  /// JetStreamError.
  bool isAnyCatchingUp(JetStream& jetStream);

private:
  std::uint64_t revision_ = 0;
  Steady::time_point lastHeard_;
  Steady::time_point lastQuiet_ = Steady::now();
};

}  // namespace weir::server::cluster
