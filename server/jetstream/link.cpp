#include "server/jetstream/link.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <span>
#include <utility>

#include "server/commands/commands.hpp"
#include "server/jetstream/jetstream.hpp"
#include "server/jetstream/subscription.hpp"
#include "server/runtime/log.hpp"

namespace weir::server::nats {
namespace {

constexpr std::chrono::milliseconds pauseBetweenRounds{100};
constexpr int watchMilliseconds = 1000;

std::vector<std::string> advertisedUrls(natsConnection* connection) {
  char** urls = nullptr;
  int count = 0;
  std::vector<std::string> copies;
  if (natsConnection_GetDiscoveredServers(connection, &urls, &count) != NATS_OK) return copies;
  for (char* url : std::span(urls, static_cast<std::size_t>(count))) {
    copies.emplace_back(url);
    std::free(url);
  }
  std::free(urls);
  return copies;
}

bool isNumeric(const std::string& host) {
  return host.find(':') != std::string::npos || host.find_first_not_of("0123456789.") == std::string::npos;
}

std::string whyLost(natsConnection* connection) {
  const char* text = nullptr;
  const natsStatus status = natsConnection_GetLastError(connection, &text);
  if (status == NATS_STALE_CONNECTION) return "the server does not answer";
  if (text != nullptr && *text != '\0') return text;
  return "the connection was closed";
}

}  // namespace

Link::Link(const config::Settings& settings, Log& log) : log_(log), dialer_(settings) {
  if (settings.nats.empty()) throw UsageError("nats: a cluster needs the URL of a NATS server");
  try {
    for (const std::string& text : settings.nats) {
      const config::NatsUrl url = config::readNatsUrl(text);
      servers_.push_back({.endpoint = {url, url.address.host}});
    }
  } catch (const config::SettingError& error) {
    throw UsageError(fmt::format("nats: {}", error.what()));
  }
}

void Link::start() {
  const std::scoped_lock lock(mutex_);
  if (!thread_.joinable()) thread_ = std::jthread([this](const std::stop_token& stop) { keepConnected(stop); });
}

Connection Link::await(Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  if (!changed_.wait_until(lock, deadline, [this] { return connection_ != nullptr; })) {
    throw JetStreamError("there is no connection to NATS: " + failure_);
  }
  return connection_;
}

bool Link::isConnected() const {
  const std::scoped_lock lock(mutex_);
  return connection_ != nullptr;
}

void Link::keepConnected(const std::stop_token& stop) {
  for (std::size_t attempts = 1; !stop.stop_requested(); ++attempts) {
    const Endpoint endpoint = servers_.front().endpoint;
    std::ranges::rotate(servers_, servers_.begin() + 1);
    try {
      use(endpoint, dialer_.dial(endpoint, stop), stop);
    } catch (const std::exception& error) {
      if (!stop.stop_requested()) noteFailure(servers_.back(), error.what());
    }
    if (attempts % servers_.size() == 0) {
      std::unique_lock lock(mutex_);
      changed_.wait_for(lock, stop, pauseBetweenRounds, [] { return false; });
    }
  }
}

void Link::use(const Endpoint& endpoint, const Connection& connection, const std::stop_token& stop) {
  // Nothing is sent to this subject. A wait for it ends when the connection does.
  const SubscriptionHandle watch = subscribe(connection.get(), newInbox());
  const std::stop_callback closer(stop, [&] { natsConnection_Close(connection.get()); });
  maxPayload_ = static_cast<std::size_t>(natsConnection_GetMaxPayload(connection.get()));
  for (Server& server : servers_) server.failure.clear();
  log_.info("connected to NATS at " + endpoint.name());
  {
    const std::scoped_lock lock(mutex_);
    connection_ = connection;
  }
  changed_.notify_all();

  for (natsStatus status = NATS_OK; status == NATS_OK || status == NATS_TIMEOUT;) {
    natsMsg* stray = nullptr;
    status = natsSubscription_NextMsg(&stray, watch.get(), watchMilliseconds);
    natsMsg_Destroy(stray);
  }

  const std::string failure = fmt::format("{}: {}", endpoint.name(), whyLost(connection.get()));
  {
    const std::scoped_lock lock(mutex_);
    connection_.reset();
    failure_ = failure;
  }
  if (stop.stop_requested()) return;
  natsConnection_Close(connection.get());
  log_.repeatedWarning("lost connections to NATS", "lost the connection to NATS at " + failure);
  learnServers(endpoint, connection.get());
}

void Link::learnServers(const Endpoint& from, natsConnection* connection) {
  std::erase_if(servers_, [&](const Server& server) {
    return server.isAdvertised && server.endpoint.url.address != from.url.address;
  });
  for (const std::string& text : advertisedUrls(connection)) {
    Endpoint endpoint = from;
    try {
      const std::size_t scheme = text.find("://");
      endpoint.url.address =
          config::readNatsUrl("nats://" + text.substr(scheme == std::string::npos ? 0 : scheme + 3)).address;
    } catch (const config::SettingError&) {
      continue;
    }
    // Servers advertise numbers by default, and certificates hold names.
    if (!isNumeric(endpoint.url.address.host) || isNumeric(from.certifiedHost)) {
      endpoint.certifiedHost = endpoint.url.address.host;
    }
    const auto isSame = [&](const Server& server) { return server.endpoint.url.address == endpoint.url.address; };
    // The server that has just been lost stays last.
    if (std::ranges::none_of(servers_, isSame)) servers_.insert(servers_.end() - 1, {endpoint, true});
  }
}

void Link::noteFailure(Server& server, const std::string& cause) {
  const std::string failure = fmt::format("{}: {}", server.endpoint.name(), cause);
  if (std::exchange(server.failure, failure) != failure) {
    log_.repeatedWarning("failed connections to NATS", "cannot connect to NATS at " + failure);
  }
  std::vector<std::string> failures;
  for (const Server& each : servers_) {
    if (!each.failure.empty()) failures.push_back(each.failure);
  }
  std::ranges::sort(failures);
  const std::scoped_lock lock(mutex_);
  failure_ = fmt::format("{}", fmt::join(failures, "; "));
}

}  // namespace weir::server::nats
