#include "server/commands/commands.hpp"
#include "tests/server/jetstream/nats_server.hpp"
#include "tests/support/catch.hpp"

using namespace weir;
using namespace weir::test;
using namespace std::chrono_literals;

namespace {

bool works(const config::Settings& settings) {
  Node node(settings);
  return node.stores.read(node.stores.append("a"), 10s) == "a";
}

/// It is its own authority.
struct Certificate {
  explicit Certificate(const std::string& names) {
    run({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-subj",
         "/CN=test", "-addext", "subjectAltName=" + names, "-keyout", key, "-out", file},
        folder.path / "log");
  }

  [[nodiscard]] std::string serverConfig(const std::string& more = "") const {
    return "jetstream {}\ntls { cert_file: '" + file + "', key_file: '" + key + "'\n" + more + "\n}";
  }

  TemporaryFolder folder;
  std::string file = folder.path / "certificate.pem";
  std::string key = folder.path / "key.pem";
};

}  // namespace

TEST_CASE("a server that starts late is found") {
  NatsServer nats;
  nats.kill();
  std::string error;
  const std::string logged = standardErrorOf([&] {
    server::Log log("info");
    server::JetStream stores(nats.settings(), log);
    error = errorOf([&] { stores.open(); });
    nats.start();
    retried([&] { return stores.open(); });
  });
  CHECK(has(error, nats.url() + ": no server is there"));
  INFO(logged);
  CHECK(has(logged, "info connected to NATS at " + nats.url()));
  CHECK(std::ranges::count(logged, '\n') == 2);
}

TEST_CASE("a frozen server is left for the next URL") {
  const NatsServer first;
  const NatsServer second;
  const std::string secondId = Node(second.settings()).id;
  config::Settings settings = first.settings();
  settings.nats.push_back(second.url());
  Node node(settings);
  CHECK(node.id != secondId);
  first.freeze();
  CHECK(retried([&] { return node.stores.open(); }) == secondId);
}

TEST_CASE("writes to a frozen or dead server fail, and leave the process alive") {
  NatsServer nats("jetstream {}\nmax_payload: 8MB");
  Node node(nats.settings());
  CHECK_FALSE(node.stores.read(1, 50ms));
  const std::string bytes(node.stores.largestMessage(), 'x');
  if (GENERATE(true, false)) {
    nats.freeze();
  } else {
    nats.kill();
  }
  CHECK_THROWS_AS(node.stores.append(bytes), server::JetStreamError);
}

TEST_CASE("a server without JetStream is named") {
  const NatsServer nats("");
  CHECK(has(errorOfOpening(nats.settings()), "JetStream is not enabled"));
}

TEST_CASE("a user logs in through the settings or the URL") {
  const NatsServer nats("jetstream {}\nauthorization { user: ann, password: 'se,cret' }");
  config::Settings settings = nats.settings();
  settings.natsUser = "ann";
  settings.natsPassword = "se,cret";
  CHECK(works(settings));
  settings.natsPassword = "other";
  settings.nats = {nats.url("ann:se%2Ccret")};
  CHECK(works(settings));
}

TEST_CASE("a token logs in, and a wrong one is not repeated") {
  const NatsServer nats("jetstream {}\nauthorization { token: secret }");
  config::Settings settings = nats.settings();
  settings.natsToken = "secret";
  CHECK(works(settings));
  settings.nats = {nats.url("wrong-secret")};
  std::string error;
  const std::string logged = standardErrorOf([&] {
    server::Log log("debug");
    error = errorOf([&] { server::JetStream(settings, log).open(); });
  });
  INFO(error << logged);
  CHECK(has(error, "authorization has failed"));
  CHECK(has(logged, "authorization has failed"));
  CHECK_FALSE(has(error + logged, "secret"));
}

TEST_CASE("a denied subject is named as such, and libnats prints nothing") {
  const NatsServer nats(R"(jetstream {}
    authorization { users: [{ user: u, password: p, permissions: {
      publish: ["$JS.API.STREAM.>", "$JS.API.DIRECT.GET.>", "$KV.weir-leases.>", "weir.weir.log"]
      subscribe: ["_INBOX.>", "weir.weir.stored"] } }] })");
  config::Settings settings = nats.settings();
  settings.nats = {nats.url("u:p")};
  CHECK(works(settings));
  std::string error;
  CHECK(standardErrorOf([&] { error = errorOf([&] { Node(settings).stores.addPiece("a"); }); }).empty());
  CHECK(has(error, "denied authorization for a subject of the stream weir-checkpoints"));
}

TEST_CASE("TLS checks both sides' certificates") {
  const Certificate ofServer("IP:127.0.0.1");
  const Certificate ofClient("DNS:client");
  const NatsServer nats(ofServer.serverConfig("verify: true, ca_file: '" + ofClient.file + "'"));
  config::Settings settings = nats.settings();
  settings.nats = {"tls://127.0.0.1:" + std::to_string(nats.port())};
  settings.natsCaFile = ofServer.file;
  const std::string withoutCertificate = errorOfOpening(settings);
  INFO(withoutCertificate);
  CHECK(has(withoutCertificate, "TLS"));
  settings.natsCertificate = ofClient.file;
  settings.natsKey = ofClient.key;
  CHECK(works(settings));
  settings.natsCaFile.reset();
  CHECK(has(errorOfOpening(settings), "TLS has failed"));
}

TEST_CASE("TLS refuses a certificate for another host, and a server without TLS") {
  const Certificate certificate("DNS:localhost");
  const NatsServer nats(certificate.serverConfig());
  config::Settings settings = nats.settings();
  settings.natsCaFile = certificate.file;
  CHECK(has(errorOfOpening(settings), "TLS has failed"));
  settings.nats = {"tls://localhost:" + std::to_string(nats.port())};
  CHECK(works(settings));

  const NatsServer plain;
  settings.nats = {plain.url()};
  CHECK(has(errorOfOpening(settings), "does not offer TLS"));
}

TEST_CASE("a file that is of no use is a usage error") {
  const Certificate certificate("DNS:a");
  const Certificate other("DNS:b");
  const auto refusalOf = [](config::Settings settings) -> std::string {
    settings.nats = {"nats://127.0.0.1:" + std::to_string(freePort())};
    server::Log log("off");
    try {
      const server::JetStream stores(settings, log);
    } catch (const UsageError& error) {
      return error.what();
    }
    return "no error";
  };
  CHECK(has(refusalOf({.natsCredentials = certificate.folder.path / "absent"}), "nats-credentials: cannot read"));
  CHECK(has(refusalOf({.natsCredentials = certificate.key}), "nats-credentials: "));
  CHECK(has(refusalOf({.natsCaFile = certificate.key}), "nats-ca-file: "));
  CHECK(has(refusalOf({.natsCertificate = certificate.file, .natsKey = other.key}), "nats-key"));
}
