#include <fmt/core.h>

#include <array>
#include <list>

#include "tests/server/jetstream/nats_server.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;
using namespace std::chrono_literals;

TEST_CASE("replicas that restart keep what a purge has spared") {
  const std::array ports{freePort(), freePort(), freePort()};
  std::list<NatsServer> servers;
  for (const int port : ports) {
    servers.emplace_back(
        fmt::format("jetstream {{}}\nserver_name: s{0}\ncluster {{ name: test, listen: 127.0.0.1:{0}, "
                    "routes: ['nats://127.0.0.1:{1}', 'nats://127.0.0.1:{2}'] }}",
                    port, ports[0], ports[1]));
  }
  config::Settings settings = servers.front().settings();
  settings.natsReplicas = 3;
  Node node(settings);
  server::JetStream& stores = node.stores;
  for (int count = 1; count <= 300; ++count) stores.append(std::to_string(count));
  stores.addPiece("old");
  stores.addPiece("new");
  stores.replace("kept", "value", 0);
  stores.replace("erased", "value", 0);
  stores.purgeBefore(200);
  stores.purgePiecesBefore(2);
  stores.erase("erased");
  while (stores.extent().first < 200) stores.purgeBefore(200);
  CHECK_FALSE(stores.piece(1));
  CHECK_FALSE(stores.get("erased"));

  for (NatsServer& server : servers) server.kill();
  for (NatsServer& server : servers) server.start();
  CHECK(retried([&] { return stores.extent(); }).first <= 200);
  CHECK(retried([&] { return stores.read(200, 10s); }) == "200");
  CHECK(retried([&] { return stores.piece(2); }) == "new");
  CHECK(retried([&] { return stores.get("kept"); }));
}
