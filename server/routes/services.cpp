#include "server/routes/services.hpp"

#include <algorithm>

#include "server/cluster/node.hpp"
#include "server/connectors/connectors.hpp"
#include "server/federation/federation.hpp"
#include "server/mapping/mappings.hpp"
#include "server/storage/local_journal.hpp"

namespace weir::server {
namespace {

std::size_t threadsFor(std::size_t setting) {
  return setting != 0 ? setting : std::clamp(std::thread::hardware_concurrency(), 2U, 8U);
}

std::unique_ptr<Journal> journalFor(Services& services) {
  if (services.isInCluster()) return std::make_unique<cluster::Node>(services);
  return std::make_unique<LocalJournal>(services.settings, services.logs, services.keys, services.registry,
                                        services.log);
}

}  // namespace

Services::Services(const config::Settings& givenSettings, config::ValueReaders givenReaders,
                   std::shared_ptr<const ContextMap> givenContexts, Log& givenLog)
    : settings(givenSettings),
      readers(std::move(givenReaders)),
      log(givenLog),
      fetcher(settings),
      logs(settings, log),
      keys(settings.idempotencyKeys, !settings.memory),
      registry(!settings.memory),
      journal(journalFor(*this)),
      workers(threadsFor(settings.parserThreads)),
      writers(threadsFor(0)),
      engine(settings, *journal, logs, log),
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
