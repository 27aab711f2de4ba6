#include "server/server.hpp"

#include <openssl/crypto.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <thread>

#include "server/net/listener.hpp"
#include "server/routes/router.hpp"

namespace weir::server {
namespace {

/// For this thread, and those that it starts from now on. `how` is SIG_BLOCK or SIG_UNBLOCK.
void maskStopSignals(int how) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(how, &signals, nullptr);
}

std::string whereStateIs(const config::Settings& settings) {
  if (settings.memory) return "; its state is in memory, and is lost when it stops";
  if (settings.nats.empty()) return ", with its data in " + settings.data;
  return ", as a node of the cluster '" + settings.clusterName + "', with a cache in " + settings.data;
}

}  // namespace

void serve(const config::Loaded& configuration, const config::ValueReaders& readers,
           const std::shared_ptr<const ContextMap>& contexts,
           const std::function<void(const config::Address&)>& onReady, const Resident& resident) {
  // Only the running listener takes these, so that a second one cannot kill the server while it closes its data.
  maskStopSignals(SIG_BLOCK);
  // A connection attempt that cannot be interrupted is left behind, and may use OpenSSL while the process exits.
  OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, nullptr);
  const config::Settings& settings = configuration.settings;
  Log log(settings.logLevel, settings.logFormat);
  for (const std::string& warning : configuration.warnings) log.warning(warning);

  if (!settings.nats.empty()) giveLargeBlocksBack();
  Services services(settings, readers, contexts, log);
  Listener listener(settings, log);
  // Only now, with the folder locked and the port bound, is a new admin token sure to be of use.
  const Gate gate(settings, listener.isLoopback(), log, std::cerr);
  services.fetcher.allowList().noteListening(listener.isLoopback());
  Router router(services, gate);
  const auto announce = [&, address = listener.address()] {
    log.info("Weir " WEIR_VERSION " is serving on " + config::formatAddress(address) + whereStateIs(settings));
    onReady(address);
  };
  // The listener answers /health while the engine recovers.
  services.engine.start([&] { services.onRecovered(); }, announce, [] { kill(getpid(), SIGTERM); });
  std::jthread ofResident;
  if (resident) {
    ofResident = std::jthread(
        [&, address = listener.address()](const std::stop_token& stop) { resident(router, log, address, stop); });
  }
  maskStopSignals(SIG_UNBLOCK);
  listener.run(router, [&services] {
    services.engine.interrupt();
    services.fetcher.stop();
  });
  maskStopSignals(SIG_BLOCK);
  ofResident.request_stop();
  services.stop();  // The threads post to the listener's loop, so they end first.
  if (const std::exception_ptr failure = services.engine.failure()) std::rethrow_exception(failure);
}

}  // namespace weir::server
