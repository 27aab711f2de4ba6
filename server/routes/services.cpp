#include "server/routes/services.hpp"

#include <algorithm>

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
      jsonLdContexts(std::move(givenContexts)),
      log(givenLog),
      storage(settings),
      logs(settings, log),
      keys(settings.idempotencyKeys, storage.isDurable()),
      committer(storage, logs, keys, log),
      workers(threadsFor(settings.parserThreads)),
      writers(threadsFor(0)),
      engine(settings, committer, logs, log) {}

void Services::stop() {
  engine.stop();  // First, since workers may be waiting for room in its queue.
  workers.stop();
  writers.stop();
}

}  // namespace weir::server
