#include <future>
#include <set>

#include "tests/server/jetstream/nats_server.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;
using namespace std::chrono_literals;

TEST_CASE("nodes that open at once get one id, and a new log gets another") {
  const NatsServer nats;
  std::vector<std::future<std::string>> opening(6);
  for (auto& each : opening) each = std::async(std::launch::async, [&] { return Node(nats.settings()).id; });
  std::set<std::string> ids;
  for (auto& each : opening) ids.insert(each.get());
  REQUIRE(ids.size() == 1);

  Node node(nats.settings());
  CHECK(node.stores.isConnected());
  CHECK(node.stores.open() == *ids.begin());
  node.stores.append("old");
  node.stores.append("old");
  CHECK(node.stores.read(1, 10s) == "old");

  nats.request("$JS.API.STREAM.DELETE.weir-log");
  CHECK(has(errorOf([&] { node.stores.append("lost"); }), "weir-log has no leader in JetStream, or is gone"));
  CHECK(node.stores.open() != node.id);
  node.stores.append("new");
  node.stores.append("new");
  CHECK(node.stores.read(2, 10s) == "new");
}

TEST_CASE("clusters with different names share nothing") {
  const NatsServer nats;
  config::Settings settings = nats.settings();
  Node first(settings);
  settings.clusterName = "weir-2";
  Node second(settings);
  first.stores.append("a");
  first.stores.replace("key", "a", 0);
  CHECK(first.id != second.id);
  CHECK(second.stores.extent().last == 0);
  CHECK_FALSE(second.stores.get("key"));
}

TEST_CASE("a stream that Weir cannot use is refused") {
  const auto [name, fields, expected] = GENERATE(table<std::string, std::string, std::string>({
      {"weir-log", R"("description":"orders")", "a stream weir-log that Weir has not made"},
      {"weir-checkpoints", R"("description":"orders")", "a stream weir-checkpoints that Weir has not made"},
      {"weir-log", R"("description":"weir cluster format 2, id x")", "has cluster format 2"},
      {"weir-log",
       R"("description":"weir cluster format 1, id x","subjects":["weir.weir.log"],"discard":"new",)"
       R"("max_age":5000000000)",
       "has max_age = 5000000000"},
  }));
  const NatsServer nats;
  nats.request("$JS.API.STREAM.CREATE." + name, R"({"name":")" + name + "\"," + fields + '}');
  const std::string error = errorOfOpening(nats.settings());
  INFO(error);
  CHECK(has(error, expected));
}

TEST_CASE("replicas need servers, and existing stores keep their number") {
  const NatsServer nats;
  config::Settings three = nats.settings();
  three.natsReplicas = 3;
  CHECK(has(errorOfOpening(three), "too few NATS servers for nats-replicas"));
  const Node first(nats.settings());
  const std::string logged = standardErrorOf([&] {
    server::Log log("warning");
    server::JetStream(three, log).open();
  });
  CHECK(has(logged, "nats stream edit weir-log --replicas 3"));
}

TEST_CASE("a key is replaced only at its revision") {
  const NatsServer nats;
  Node node(nats.settings());
  server::JetStream& stores = node.stores;
  CHECK_FALSE(stores.get("node.a"));
  CHECK_FALSE(stores.replace("node.a", "x", 7));
  const auto first = stores.replace("node.a", "one", 0).value();
  const auto other = stores.replace("node.a.b", "", 0).value();
  CHECK_FALSE(stores.replace("node.a", "x", 0));
  const auto second = stores.replace("node.a", "two", first).value();
  CHECK_FALSE(stores.replace("node.a", "x", first));
  CHECK(stores.get("node.a").value().bytes == "two");
  CHECK(stores.get("node.a").value().revision == second);

  stores.erase("node.a");
  stores.erase("absent");
  CHECK_FALSE(stores.get("node.a"));
  CHECK_FALSE(stores.replace("node.a", "x", second));
  CHECK(stores.replace("node.a", "three", 0) > second);
  CHECK(stores.get("node.a.b").value().revision == other);
  for (const char* key : {"", ">", "a.*", "a b", "a..b", ".a"}) {
    CHECK(has(errorOf([&] { stores.erase(key); }), "cannot be a key"));
  }
}

TEST_CASE("pieces keep their numbers through purges") {
  const NatsServer nats;
  Node node(nats.settings());
  const std::vector<std::string> pieces{"", "a", "ab", std::string("\0\xFF\r", 3)};
  for (const std::string& piece : pieces) CHECK(node.stores.piece(node.stores.addPiece(piece)) == piece);
  node.stores.purgePiecesBefore(0);
  CHECK(node.stores.piece(1) == "");
  node.stores.purgePiecesBefore(3);
  CHECK_FALSE(node.stores.piece(2));
  CHECK(node.stores.piece(3) == "ab");
  node.stores.purgePiecesBefore(5);
  CHECK_FALSE(node.stores.piece(4));
  CHECK(node.stores.addPiece("next") == 5);
}

TEST_CASE("the largest message fits a small max_payload in each store") {
  const NatsServer nats("jetstream {}\nmax_payload: 4096");
  Node node(nats.settings());
  const std::string largest(node.stores.largestMessage(), '\xFE');
  CHECK(largest.size() > 2048);
  CHECK(node.stores.read(node.stores.append(largest), 10s) == largest);
  CHECK(node.stores.piece(node.stores.addPiece(largest)) == largest);
  CHECK(node.stores.replace("key", largest, 0));
  CHECK(node.stores.get("key").value().bytes == largest);
  CHECK(nats.request("$JS.API.STREAM.MSG.GET.KV_weir-leases", R"({"last_by_subj":"$KV.weir-leases.key"})").size() <=
        4096);
  CHECK(has(errorOf([&] { node.stores.append(largest + 'x'); }), "max_payload"));
}

TEST_CASE("full storage is named, and a purge makes room") {
  const NatsServer nats("jetstream { max_file_store: 1MB }");
  Node node(nats.settings());
  const std::string bytes(100'000, 'x');
  const std::string error = errorOf([&] {
    for (int count = 0; count < 20; ++count) node.stores.append(bytes);
  });
  INFO(error);
  CHECK(has(error, "storage is full"));
  node.stores.purgeBefore(node.stores.extent().last);
  CHECK(node.stores.read(node.stores.append(bytes), 10s) == bytes);
}
