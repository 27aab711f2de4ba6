#pragma once

#include "server/cluster/entry.hpp"

namespace weir::server::cluster {

/// The members, and which of them has each share. It follows from the log alone, so no node need decide it.
class Roster {
public:
  struct Member {
    Session session{};
    std::string name;
    Turn answered = 0;  ///< Through which its last full Output went.
  };

  struct Tenure {
    Session owner{};  ///< 0 while there is no member.
    Turn since = 0;
    std::string query;
  };

  /// Moves shares to the newcomer, until it has as many as the others.
  void join(Session session, std::string name, Turn turn);
  void leave(Session session, Turn turn);

  /// Forgets the shares that are gone, and gives out the new ones.
  void follow(const std::vector<Replica::ShareStatus>& shares, Turn turn);

  [[nodiscard]] const Member* find(Session session) const;
  void noteAnswered(Session session, Turn through);

  /// The longest-standing member, which sends ticks, makes checkpoints and runs the connectors.
  [[nodiscard]] bool isCoordinator(Session session) const {
    return !members.empty() && members.front().session == session;
  }

  /// Whether work that the session did at that turn counts: the share has been its own ever since.
  [[nodiscard]] bool owns(Session session, ShareId share, Turn through) const;

  /// Whether the share's state is known as of that turn, or the share is gone.
  [[nodiscard]] bool isAnswered(ShareId share, Turn turn) const;

  std::vector<Member> members;  ///< In the order in which they joined.
  std::map<ShareId, Tenure> tenures;

private:
  void placeOrphans(Turn turn);
};

}  // namespace weir::server::cluster
