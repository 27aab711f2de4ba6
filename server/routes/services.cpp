#include "server/routes/services.hpp"

#include <algorithm>

#include "server/connectors/connectors.hpp"
#include "server/federation/federation.hpp"
#include "server/mapping/mappings.hpp"

namespace weir::server {
namespace {

std::size_t threadsFor(std::size_t setting) {
  return setting != 0 ? setting : std::clamp(std::thread::hardware_concurrency(), 2U, 8U);
}

}  // namespace

Services::Services(const config::Settings& givenSettings, config::ValueReaders givenReaders,
                   std::shared_ptr<const ContextMap> givenContexts, Log& givenLog)
    : settings(givenSettings),
      readers(std::move(givenReaders)),
      log(givenLog),
      fetcher(settings),
      storage(settings),
      logs(settings, log),
      keys(settings.idempotencyKeys, storage.isDurable()),
      registry(storage.isDurable()),
      committer(storage, logs, keys, registry, log),
      workers(threadsFor(settings.parserThreads)),
      writers(threadsFor(0)),
      engine(settings, committer, logs, log),
      federation(std::make_unique<Federation>(*this)),
      jsonLdContexts(federation->withRemoteContexts(std::move(givenContexts))),
      mappings(std::make_unique<Mappings>(*this)),
      connectors(std::make_unique<Connectors>(*this)) {}

Services::~Services() {
  stop();
}

void Services::onRecovered() {
  mappings->start();
  connectors->start();
}

void Services::stop() {
  engine.stop();  // First, since the others may be waiting for it.
  fetcher.stop();
  connectors->stop();
  workers.stop();
  writers.stop();
}

}  // namespace weir::server
