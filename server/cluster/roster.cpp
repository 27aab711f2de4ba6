#include "server/cluster/roster.hpp"

#include <algorithm>
#include <set>

namespace weir::server::cluster {
namespace {

/// What each member has, so that parts of one query can be kept apart.
class Loads {
public:
  explicit Loads(const Roster& roster) {
    for (const auto& [share, tenure] : roster.tenures) add(share, tenure);
  }

  void add(ShareId share, const Roster::Tenure& tenure) {
    shares[tenure.owner].push_back(share);
    ++parts[{tenure.owner, tenure.query}];
  }

  void remove(ShareId share, const Roster::Tenure& tenure) {
    std::erase(shares[tenure.owner], share);
    --parts[{tenure.owner, tenure.query}];
  }

  std::map<Session, std::vector<ShareId>> shares;
  std::map<std::pair<Session, std::string_view>, int> parts;
};

}  // namespace

void Roster::join(Session session, std::string name, Turn turn) {
  constexpr std::size_t mostCandidates = 64;
  members.push_back({session, std::move(name)});
  placeOrphans(turn);
  Loads loads(*this);
  while (true) {
    const auto load = [&](const Member& member) { return loads.shares[member.session].size(); };
    const Member& busiest = *std::ranges::max_element(members, {}, load);
    if (load(busiest) <= load(members.back()) + 1) return;
    const auto gain = [&](ShareId share) {
      const std::string& query = tenures.at(share).query;
      return loads.parts[{busiest.session, query}] - loads.parts[{session, query}];
    };
    const auto newest = loads.shares[busiest.session].rbegin();
    const auto candidates = static_cast<std::ptrdiff_t>(std::min(load(busiest), mostCandidates));
    const ShareId share = *std::ranges::max_element(newest, newest + candidates, {}, gain);
    Tenure& tenure = tenures.at(share);
    loads.remove(share, tenure);
    tenure.owner = session;
    tenure.since = turn;
    loads.add(share, tenure);
  }
}

void Roster::leave(Session session, Turn turn) {
  std::erase_if(members, [&](const Member& member) { return member.session == session; });
  for (auto& [share, tenure] : tenures) {
    if (tenure.owner == session) tenure.owner = {};
  }
  placeOrphans(turn);
}

void Roster::follow(const std::vector<Replica::ShareStatus>& shares, Turn turn) {
  std::set<ShareId> present;
  for (const Replica::ShareStatus& share : shares) {
    present.insert(share.id);
    tenures.try_emplace(share.id, Tenure{.query = share.query});
  }
  std::erase_if(tenures, [&](const auto& each) { return !present.contains(each.first); });
  placeOrphans(turn);
}

void Roster::placeOrphans(Turn turn) {
  if (members.empty()) return;
  Loads loads(*this);
  for (const ShareId share : std::exchange(loads.shares[Session{}], {})) {
    Tenure& tenure = tenures.at(share);
    const auto load = [&](const Member& member) {
      return std::pair(loads.parts[{member.session, tenure.query}], loads.shares[member.session].size());
    };
    tenure.owner = std::ranges::min_element(members, {}, load)->session;
    tenure.since = turn;
    loads.add(share, tenure);
  }
}

const Roster::Member* Roster::find(Session session) const {
  const auto found = std::ranges::find(members, session, &Member::session);
  return found == members.end() ? nullptr : &*found;
}

void Roster::noteAnswered(Session session, Turn through) {
  const auto found = std::ranges::find(members, session, &Member::session);
  if (found != members.end()) found->answered = through;
}

bool Roster::owns(Session session, ShareId share, Turn through) const {
  const auto found = tenures.find(share);
  return found != tenures.end() && found->second.owner == session && found->second.since <= through;
}

bool Roster::isAnswered(ShareId share, Turn turn) const {
  const auto found = tenures.find(share);
  if (found == tenures.end()) return true;
  const Member* owner = find(found->second.owner);
  return owner && owner->answered >= std::max(turn, found->second.since);
}

}  // namespace weir::server::cluster
