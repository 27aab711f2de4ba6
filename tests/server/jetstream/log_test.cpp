#include <future>

#include "tests/server/jetstream/nats_server.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;
using namespace std::chrono_literals;

namespace {

using Range = std::pair<std::uint64_t, std::uint64_t>;

Range rangeOf(Node& node) {
  const auto [first, last] = node.stores.extent();
  return {first, last};
}

std::string messageAt(std::uint64_t sequence, std::size_t padding = 0) {
  return std::to_string(sequence) + std::string(padding, '\0');
}

void append(Node& node, Range range, std::size_t padding = 0) {
  for (auto sequence = range.first; sequence <= range.second; ++sequence)
    node.stores.append(messageAt(sequence, padding));
}

/// The first message that is not as it was appended, or 0.
std::uint64_t firstWrong(Node& node, Range range, std::size_t padding = 0) {
  for (auto sequence = range.first; sequence <= range.second; ++sequence) {
    if (retried([&] { return node.stores.read(sequence, 10s); }) != messageAt(sequence, padding)) return sequence;
  }
  return 0;
}

}  // namespace

TEST_CASE("a reader catches up while the log grows, and can go back") {
  const NatsServer nats;
  Node writer(nats.settings());
  Node reader(nats.settings());
  append(writer, {1, 500});
  auto writing = std::async(std::launch::async, [&] { append(writer, {501, 2000}); });
  CHECK(firstWrong(reader, {1, 2000}) == 0);
  writing.get();
  CHECK_FALSE(reader.stores.read(2001, 20ms));
  CHECK(writer.stores.append("") == 2001);
  CHECK(reader.stores.read(2001, 10s) == "");
  CHECK(firstWrong(reader, {7, 9}) == 0);
  CHECK(firstWrong(reader, {1500, 1600}) == 0);
}

TEST_CASE("a reader that gets no pushes polls") {
  const NatsServer nats(
      "jetstream {}\nauthorization { users: [{ user: all, password: p }, "
      "{ user: some, password: p, permissions: { subscribe: { deny: 'weir.weir.stored' } } }] }");
  config::Settings settings = nats.settings();
  settings.nats = {nats.url("all:p")};
  Node writer(settings);
  settings.nats = {nats.url("some:p")};
  Node reader(settings);
  for (std::uint64_t sequence = 1; sequence <= 3; ++sequence) {
    CHECK_FALSE(reader.stores.read(sequence, 50ms));
    append(writer, {sequence, sequence});
    CHECK(firstWrong(reader, {sequence, sequence}) == 0);
  }
}

TEST_CASE("a reader at the log's end gets messages that it does not ask for") {
  const NatsServer nats;
  Node writer(nats.settings());
  Node reader(nats.settings());
  CHECK_FALSE(reader.stores.read(1, 500ms));
  append(writer, {1, 3});
  writer.stores.purgeBefore(4);
  CHECK(firstWrong(reader, {1, 3}) == 0);
}

TEST_CASE("a reader that pauses gets more than it can hold") {
  const NatsServer nats;
  Node writer(nats.settings());
  Node reader(nats.settings());
  CHECK_FALSE(reader.stores.read(1, 100ms));
  append(writer, {1, 110}, 700'000);
  CHECK(firstWrong(reader, {1, 110}, 700'000) == 0);
}

TEST_CASE("a purge moves the log's start, and its numbers go on") {
  const NatsServer nats;
  Node node(nats.settings());
  CHECK(rangeOf(node) == Range{1, 0});
  append(node, {1, 5});
  node.stores.purgeBefore(0);
  node.stores.purgeBefore(1);
  CHECK(rangeOf(node) == Range{1, 5});
  node.stores.purgeBefore(4);
  node.stores.purgeBefore(2);
  CHECK(rangeOf(node) == Range{4, 5});
  CHECK_FALSE(node.stores.read(3, 50ms));
  CHECK(firstWrong(node, {4, 5}) == 0);
  node.stores.purgeBefore(6);
  CHECK(rangeOf(node) == Range{6, 5});
  CHECK(node.stores.append("next") == 6);
}

TEST_CASE("all is still there after the server's restart") {
  NatsServer nats;
  Node node(nats.settings());
  append(node, {1, 20});
  CHECK(firstWrong(node, {1, 10}) == 0);
  const auto revision = node.stores.replace("key", "value", 0).value();
  const auto piece = node.stores.addPiece("piece");

  nats.kill();
  CHECK_THROWS_AS(node.stores.append("lost"), server::JetStreamError);
  CHECK(eventually([&] { return has(errorOf([&] { node.stores.extent(); }), "no server is there"); }));
  CHECK_FALSE(node.stores.isConnected());

  nats.start();
  CHECK(retried([&] { return node.stores.append(messageAt(21)); }) == 21);
  CHECK(firstWrong(node, {11, 21}) == 0);
  CHECK(node.stores.open() == node.id);
  CHECK(node.stores.piece(piece) == "piece");
  CHECK(node.stores.replace("key", "next", revision));
}
