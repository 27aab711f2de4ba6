// What every node makes of the same log.

#include <algorithm>

#include "server/cluster/agenda.hpp"
#include "server/cluster/progress.hpp"
#include "tests/support/catch.hpp"

namespace weir::server::cluster {
namespace {

constexpr Session a{1};
constexpr Session b{2};
constexpr Session c{3};

std::string batchOf(Frames& frames, Session sender, std::uint64_t number, bool isLast, std::string_view bytes) {
  const std::string message = encode(Frame{sender, number, isLast, {}, bytes});
  return frames.take(frameOf(message).value_or(Frame())).value_or("-");
}

std::vector<std::uint64_t> takeAll(Agenda& agenda) {
  std::vector<std::uint64_t> tickets;
  while (agenda.next()) tickets.push_back(agenda.takeNext().ticket);
  return tickets;
}

std::vector<Replica::ShareStatus> sharesOf(std::initializer_list<const char*> queries) {
  std::vector<Replica::ShareStatus> shares;
  for (const char* query : queries) shares.push_back({ShareId{shares.size() + 1}, query});
  return shares;
}

std::string queriesOf(const Roster& roster, Session member) {
  std::string queries;
  for (const auto& [share, tenure] : roster.tenures) queries += tenure.owner == member ? tenure.query : "";
  return queries;
}

}  // namespace

TEST_CASE("a batch counts once, at its last frame") {
  Progress progress;
  CHECK(batchOf(progress.frames, a, 1, false, "on") == "-");
  CHECK(batchOf(progress.frames, a, 1, false, "on") == "-");
  CHECK(batchOf(progress.frames, b, 1, true, "other") == "other");
  Frames restored = decodeProgress(encode(progress)).frames;
  CHECK(batchOf(restored, a, 2, true, "e") == "one");
  CHECK(batchOf(restored, a, 2, true, "e") == "-");
  CHECK_FALSE(frameOf("someone else's message"));
}

TEST_CASE("the digest tells logs apart that end alike") {
  const auto digestOf = [](std::initializer_list<const char*> messages) {
    Progress progress;
    for (const char* message : messages) progress.pass(message);
    CHECK(progress.endsWith("z"));
    return progress.digest;
  };
  CHECK(digestOf({"x", "y", "z"}) == digestOf({"x", "y", "z"}));
  CHECK(digestOf({"x", "y", "z"}) != digestOf({"y", "x", "z"}));
}

TEST_CASE("nothing counts from a session that has left") {
  Frames frames;
  CHECK(batchOf(frames, a, 1, false, "ha") == "-");
  frames.close(a);
  CHECK(batchOf(frames, a, 2, true, "lf") == "-");
  CHECK(batchOf(frames, a, 1, true, "again") == "-");
}

TEST_CASE("a hold sets inputs aside, and a floor all but its end") {
  using Tickets = std::vector<std::uint64_t>;
  Agenda agenda;
  agenda.hold(a);
  agenda.add({b, 1, {}, Feed{}});
  agenda.add({b, 2, {}, Hold{}});
  agenda.add({b, 3, {}, Output{}});
  agenda.add({a, 4, {}, Floor{}});
  CHECK(takeAll(agenda) == Tickets{3, 4});
  agenda.giveFloor();
  agenda.add({b, 5, {}, Output{}});
  agenda.add({b, 6, {}, Leave{c}});
  agenda.add({b, 7, {}, Leave{a}});
  CHECK(takeAll(agenda) == Tickets{7});
  CHECK_FALSE(agenda.isClear());
  agenda.release();
  CHECK(takeAll(agenda) == Tickets{1, 2, 5, 6});
  CHECK(agenda.isClear());
}

TEST_CASE("the parts of a query are kept apart as members come and go") {
  Roster roster;
  roster.follow(sharesOf({"p", "p", "p", "q", "q", "q"}), 1);
  CHECK_FALSE(roster.isAnswered(ShareId{1}, 1));
  for (const Session member : {a, b, c}) roster.join(member, "", 2);
  for (const Session member : {a, b, c}) CHECK(queriesOf(roster, member) == "pq");
  roster.leave(a, 3);
  CHECK(queriesOf(roster, b).size() == 3);
  CHECK(queriesOf(roster, c).size() == 3);
  CHECK(roster.isCoordinator(b));
}

TEST_CASE("work counts only if its share has been the sender's ever since") {
  Roster roster;
  roster.join(a, "", 1);
  roster.follow(sharesOf({"p", "q"}), 2);
  roster.noteAnswered(a, 3);
  roster.join(b, "", 4);
  const ShareId moved{queriesOf(roster, b) == "p" ? 1U : 2U};
  CHECK_FALSE(roster.owns(a, moved, 3));
  roster.leave(b, 5);
  CHECK_FALSE(roster.owns(a, moved, 3));
  CHECK_FALSE(roster.isAnswered(moved, 3));
  CHECK(roster.owns(a, moved, 5));
}

}  // namespace weir::server::cluster
