#include "server/net/listener.hpp"

#include <boost/asio/signal_set.hpp>
#include <csignal>
#include <list>
#include <set>

#include "server/access/sites.hpp"
#include "server/net/session.hpp"

namespace weir::server {
namespace {

using boost::asio::ip::tcp;
using Acceptor = boost::asio::basic_socket_acceptor<tcp, Loop::executor_type>;

/// How long connections get to take their leave.
constexpr std::chrono::seconds gracePeriod(1);

/// After an error such as EMFILE, accepting again at once would only spin.
constexpr std::chrono::milliseconds acceptPause(100);

struct Door {
  Acceptor acceptor;
  Timer pause;
  bool failing = false;
};

std::set<boost::asio::ip::address> resolve(Loop& loop, const std::string& host) {
  std::set<boost::asio::ip::address> addresses;
  for (const auto& entry : tcp::resolver(loop).resolve(host, "0", tcp::resolver::numeric_service)) {
    addresses.insert(entry.endpoint().address());
  }
  return addresses;
}

std::optional<TlsContext> tlsOf(const config::Settings& settings) {
  if (!settings.tlsCertificate) return std::nullopt;
  return TlsContext::forServer(*settings.tlsCertificate, *settings.tlsKey);
}

}  // namespace

struct Listener::State {
  State(const config::Settings& settings, Log& log)
      : network{settings, log, tlsOf(settings)}, signals(network.loop, SIGTERM, SIGINT), address(settings.listen) {}

  /// A name such as localhost may have several addresses, of which the machine may lack some.
  void bind() {
    ErrorCode lacking = boost::asio::error::host_not_found;
    for (const auto& each : resolve(network.loop, address.host)) {
      try {
        Acceptor acceptor(network.loop.get_executor(), tcp::endpoint(each, address.port));
        address.port = acceptor.local_endpoint().port();
        doors.push_back({std::move(acceptor), Timer(network.loop.get_executor())});
      } catch (const boost::system::system_error& error) {
        lacking = error.code();
        if (lacking != boost::system::errc::address_not_available &&
            lacking != boost::system::errc::address_family_not_supported) {
          throw;
        }
      }
    }
    if (doors.empty()) throw boost::system::system_error(lacking);
  }

  void accept(Door& door) {
    // Further connections wait in the kernel's queue, until some of those without a seat have had their answer.
    if (network.sessions.size() >= network.seats.mostOpen()) return acceptLater(door);
    door.acceptor.async_accept([this, &door](ErrorCode error, Socket socket) {
      if (network.stopping) return;
      if (error) return retry(door, error);
      door.failing = false;
      accept(door);
      std::ignore = socket.set_option(tcp::no_delay(true), error);
      (network.tls ? startTls : startHttp)(network, {Transport(std::move(socket)), network.seats.take()});
    });
  }

  void retry(Door& door, ErrorCode error) {
    if (!std::exchange(door.failing, true))
      network.log.warning("cannot accept connections for now: " + error.message());
    acceptLater(door);
  }

  void acceptLater(Door& door) {
    door.pause.expires_after(acceptPause);
    door.pause.async_wait([this, &door](ErrorCode) {
      if (!network.stopping) accept(door);
    });
  }

  void stop(int signal) {
    network.log.info(signal == SIGINT ? "stopping on SIGINT" : "stopping on SIGTERM");
    network.stopping = true;
    for (Door& door : doors) door.acceptor.close();
    const auto sessions = network.sessions;
    for (const auto& session : sessions) session->stop();
    grace.expires_after(network.sessions.empty() ? std::chrono::seconds(0) : gracePeriod);
    grace.async_wait([this](ErrorCode) { network.loop.stop(); });
  }

  Network network;
  boost::asio::signal_set signals;
  config::Address address;
  std::list<Door> doors;
  Timer grace{network.loop.get_executor()};
};

Listener::Listener(const config::Settings& settings, Log& log) : state_(std::make_unique<State>(settings, log)) {
  try {
    state_->bind();
  } catch (const boost::system::system_error& error) {
    const bool inUse = error.code() == boost::asio::error::address_in_use;
    throw std::runtime_error(
        "cannot listen on " + config::formatAddress(settings.listen) + ": " +
        (inUse ? "the port is already in use; choose another with --listen" : error.code().message()));
  }
}

Listener::~Listener() = default;

config::Address Listener::address() const {
  return state_->address;
}

bool Listener::isLoopback() const {
  return std::ranges::all_of(state_->doors, [](const Door& door) {
    return isLoopbackAddress(door.acceptor.local_endpoint().address().to_string());
  });
}

void Listener::run(RequestHandler& handler, std::function<void()> onStop) {
  state_->network.handler = &handler;
  state_->signals.async_wait([this, onStop = std::move(onStop)](ErrorCode, int signal) {
    state_->stop(signal);
    onStop();
  });
  for (Door& door : state_->doors) state_->accept(door);
  while (!state_->network.loop.stopped()) {
    try {
      state_->network.loop.run();
    } catch (const std::exception& error) {
      state_->network.log.error(std::string("a connection failed: ") + error.what());
    }
  }
}

}  // namespace weir::server
