#include "server/cluster/catching_up.hpp"

#include "tests/server/jetstream/nats_server.hpp"
#include "tests/support/catch.hpp"

namespace weir::test {

TEST_CASE("the others know of a node that is catching up, until it is done") {
  const NatsServer nats;
  Node member(nats.settings());
  Node newcomer(nats.settings());
  server::cluster::CatchUpWatch watch;
  CHECK_FALSE(watch.isAnyCatchingUp(member.stores));
  {
    const server::cluster::CatchingUp catchingUp(newcomer.stores);
    CHECK(eventually([&] { return watch.isAnyCatchingUp(member.stores); }));
  }
  CHECK(eventually([&] { return !watch.isAnyCatchingUp(member.stores); }));
}

}  // namespace weir::test
