#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "config/cluster_values.hpp"
#include "config/load.hpp"
#include "tests/config/loading.hpp"
#include "tests/support/catch.hpp"

using namespace weir::config;
using namespace weir::config::test;

TEST_CASE("nats is a list of URLs") {
  const std::vector<std::string> both{"nats://a", "tls://b:1"};
  CHECK(load({}).nats.empty());
  CHECK(load({{{"nats", "nats://a, tls://b:1\n"}}}).nats == both);
  CHECK(load({{}, {{"WEIR_NATS", "nats://a,tls://b:1"}}}).nats == both);
}

TEST_CASE("a NATS URL has a default port, and may hold a login") {
  CHECK(readNatsUrl("nats://Example.org/").address == Address{"example.org", 4222});
  CHECK_FALSE(readNatsUrl("nats://token@a").password);
  const NatsUrl url = readNatsUrl("tls://ann:p%2c:@w@[::1]:5");
  CHECK(url.tls);
  CHECK(url.address == Address{"::1", 5});
  CHECK(url.userOrToken == "ann");
  CHECK(url.password == "p,:@w");
}

TEST_CASE("a cluster's bad settings are named, and their secrets are not") {
  using Flags = decltype(Sources::flags);
  auto [flags, expected] = GENERATE(table<Flags, std::string>({
      {Flags{{"nats", "http://u:secret@a"}}, "--nats: an entry is a URL such as"},
      {Flags{{"nats", "nats://u:secret"}}, "--nats: an entry is a URL such as"},
      {Flags{{"nats", "nats://u:secret@a:70000"}}, "--nats: an entry is a URL such as"},
      {Flags{{"nats", "nats://u:secret%2@a"}}, "is written %25"},
      {Flags{{"nats-token", "secret\""}}, "--nats-token: a user, password or token cannot hold"},
      {Flags{{"nats-password", ""}}, "--nats-password: a user, password or token is empty"},
      {Flags{{"nats-password", "secret"}}, "'nats-user' and 'nats-password' go together"},
      {Flags{{"nats-user", "u"}, {"nats-password", "secret"}, {"nats-token", "secret"}}, "exclude each other"},
      {Flags{{"nats-key", "key.pem"}}, "'nats-certificate' and 'nats-key' go together"},
      {Flags{{"memory", "true"}}, "'memory' and 'nats' exclude each other"},
      {Flags{{"cluster-name", "a.b"}}, "--cluster-name: 'a.b' is not a name"},
      {Flags{{"node-name", "a b"}}, "--node-name: 'a b' is not a name"},
      {Flags{{"lease-time", "499ms"}}, "--lease-time: '499ms' is not from 500ms"},
      {Flags{{"nats-replicas", "6"}}, "--nats-replicas: '6' is not a whole number from 1 to 5"},
  }));
  flags.try_emplace("nats", "nats://a");
  const std::string error = errorOf({flags});
  INFO(error);
  CHECK(error.find(expected) != std::string::npos);
  CHECK(error.find("secret") == std::string::npos);
}

TEST_CASE("a NATS URL without its quotes is not repeated") {
  const std::string path = std::filesystem::temp_directory_path() / ("weir-nats-" + std::to_string(getpid()));
  std::ofstream(path) << "nats = [tls://u:secret@a]\n";
  const std::string error = errorOf({.file = path});
  std::filesystem::remove(path);
  CHECK(error.ends_with("this is not valid TOML; tokens stand in quotes"));
}
