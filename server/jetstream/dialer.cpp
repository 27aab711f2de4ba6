#include "server/jetstream/dialer.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <fstream>
#include <mutex>
#include <thread>

#include "server/commands/commands.hpp"
#include "server/jetstream/jetstream.hpp"

namespace weir::server::nats {
namespace {

constexpr int connectMilliseconds = 1000;
constexpr int writeMilliseconds = 1500;
constexpr int pingMilliseconds = 500;
constexpr int unansweredPings = 4;
constexpr std::chrono::seconds longestAttempt{6};

OptionsHandle makeOptions() {
  natsOptions* options = nullptr;
  check(natsOptions_Create(&options));
  return OptionsHandle(options);
}

void requireReadable(std::string_view setting, const std::string& path) {
  std::ifstream file(path);
  if (file.peek() != std::ifstream::traits_type::eof()) return;
  const std::string cause = file.eof() && !file.fail() ? "it is empty" : std::generic_category().message(errno);
  throw JetStreamError(fmt::format("{}: cannot read {}: {}", setting, path, cause));
}

/// libnats would send the first line of any file to the server.
void requireCredentials(const std::string& path) {
  requireReadable("nats-credentials", path);
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.find("BEGIN NATS USER JWT") != std::string::npos) return;
  }
  throw JetStreamError(fmt::format("nats-credentials: {} is not a .creds file, as it has no user's JWT", path));
}

void checkLoaded(std::string_view setting, natsStatus status) {
  if (status != NATS_OK) throw JetStreamError(fmt::format("{}: {}", setting, causeOf(status)));
}

std::string whyNotConnected(natsStatus status) {
  switch (status) {
    case NATS_NO_SERVER: return "no server is there";
    case NATS_TIMEOUT: return "the server does not answer";
    case NATS_CONNECTION_AUTH_FAILED:
    case NATS_NOT_PERMITTED:
      return "authorization has failed; check nats-user and nats-password, nats-token or nats-credentials";
    case NATS_SECURE_CONNECTION_WANTED: return "the server does not offer TLS";
    case NATS_SECURE_CONNECTION_REQUIRED: return "the server requires TLS; use a tls:// URL";
    case NATS_SSL_ERROR: return "TLS has failed: " + causeOf(status);
    case NATS_PROTOCOL_ERROR:
      return "the server has broken off the handshake, as TLS does without the right nats-certificate: " +
             causeOf(status);
    default: return causeOf(status);
  }
}

struct Attempt {
  std::mutex mutex;
  std::condition_variable_any changed;
  bool isOver = false;
  ConnectionHandle connection;
  std::string failure = "the server does not answer";

  void run(natsOptions* options) {
    natsConnection* made = nullptr;
    const natsStatus status = natsConnection_Connect(&made, options);
    const std::scoped_lock lock(mutex);
    connection.reset(made);
    if (status != NATS_OK) failure = whyNotConnected(status);
    isOver = true;
    changed.notify_all();
  }
};

}  // namespace

std::string Endpoint::name() const {
  return (url.tls ? "tls://" : "nats://") + config::formatAddress(url.address);
}

Dialer::Dialer(config::Settings settings) : settings_(std::move(settings)) {
  try {
    loadFiles(makeOptions().get());
  } catch (const JetStreamError& error) {
    throw UsageError(error.what());
  }
}

ConnectionHandle Dialer::dial(const Endpoint& endpoint, const std::stop_token& stop) const {
  // libnats cannot be interrupted, and limits neither a name's look-up nor a TLS handshake. So the attempt has a
  // thread that owns all it uses, and can be left behind.
  const auto attempt = std::make_shared<Attempt>();
  std::thread thread([attempt, options = optionsFor(endpoint)] { attempt->run(options.get()); });
  std::unique_lock lock(attempt->mutex);
  if (attempt->changed.wait_for(lock, stop, longestAttempt, [&] { return attempt->isOver; })) {
    thread.join();
  } else {
    thread.detach();
  }
  if (!attempt->connection) throw JetStreamError(attempt->failure);
  return std::move(attempt->connection);
}

OptionsHandle Dialer::optionsFor(const Endpoint& endpoint) const {
  OptionsHandle owner = makeOptions();
  natsOptions* options = owner.get();
  check(natsOptions_SetURL(options, endpoint.name().c_str()));
  check(natsOptions_SetName(options, ("weir " + settings_.nodeName.value_or(settings_.clusterName)).c_str()));
  check(natsOptions_SetAllowReconnect(options, false));
  check(natsOptions_SetTimeout(options, connectMilliseconds));
  check(natsOptions_SetWriteDeadline(options, writeMilliseconds));
  check(natsOptions_SetPingInterval(options, pingMilliseconds));
  check(natsOptions_SetMaxPingsOut(options, unansweredPings));
  check(natsOptions_SetSendAsap(options, true));  // Or else a thread sends, a millisecond later.
  // The default handler prints.
  check(natsOptions_SetErrorHandler(options, [](natsConnection*, natsSubscription*, natsStatus, void*) {}, nullptr));
  setLogin(options, endpoint.url);
  if (endpoint.url.tls || settings_.natsCaFile || settings_.natsCertificate)
    check(natsOptions_SetSecure(options, true));
  check(natsOptions_SetExpectedHostname(options, endpoint.certifiedHost.c_str()));
  loadFiles(options);
  return owner;
}

void Dialer::setLogin(natsOptions* options, const config::NatsUrl& url) const {
  if (url.password) {
    check(natsOptions_SetUserInfo(options, url.userOrToken->c_str(), url.password->c_str()));
  } else if (url.userOrToken) {
    check(natsOptions_SetToken(options, url.userOrToken->c_str()));
  } else if (settings_.natsUser && settings_.natsPassword) {
    check(natsOptions_SetUserInfo(options, settings_.natsUser->c_str(), settings_.natsPassword->c_str()));
  } else if (settings_.natsToken) {
    check(natsOptions_SetToken(options, settings_.natsToken->c_str()));
  }
}

void Dialer::loadFiles(natsOptions* options) const {
  if (const auto& file = settings_.natsCredentials) {
    requireCredentials(*file);
    checkLoaded("nats-credentials", natsOptions_SetUserCredentialsFromFiles(options, file->c_str(), nullptr));
  }
  if (const auto& file = settings_.natsCaFile) {
    requireReadable("nats-ca-file", *file);
    checkLoaded("nats-ca-file", natsOptions_LoadCATrustedCertificates(options, file->c_str()));
  }
  if (const auto& file = settings_.natsCertificate; file && settings_.natsKey) {
    requireReadable("nats-certificate", *file);
    requireReadable("nats-key", *settings_.natsKey);
    checkLoaded("nats-certificate and nats-key",
                natsOptions_LoadCertificatesChain(options, file->c_str(), settings_.natsKey->c_str()));
  }
}

}  // namespace weir::server::nats
