#include "server/routes/services.hpp"

#include <algorithm>

namespace weir::server {
namespace {

std::size_t threadsFor(std::size_t setting) {
  return setting != 0 ? setting : std::clamp(std::thread::hardware_concurrency(), 2U, 8U);
}

EngineOptions engineOptionsOf(const config::Settings& settings) {
  EngineOptions options;
  options.trimsOnlyAtTicks = true;
  options.retainedBytes = settings.retainedStreamSize;
  StreamSettings& stream = options.streamDefaults;
  if (settings.streamClock != "auto") stream.clock = settings.streamClock == "event" ? Clock::Event : Clock::Arrival;
  stream.timePredicate = settings.streamTimePredicate;
  stream.lateness = settings.streamLateness;
  stream.idle = settings.streamIdle;
  stream.maxAhead = settings.streamMaxAhead;
  stream.retention = settings.streamRetention;
  return options;
}

}  // namespace

Services::Services(const config::Settings& givenSettings, config::ValueReaders givenReaders,
                   std::shared_ptr<const ContextMap> givenContexts, Log& givenLog)
    : settings(givenSettings),
      readers(std::move(givenReaders)),
      jsonLdContexts(std::move(givenContexts)),
      log(givenLog),
      logs(settings, log),
      keys(settings.idempotencyKeys),
      workers(threadsFor(settings.parserThreads)),
      writers(threadsFor(0)),
      engine(
          engineOptionsOf(settings), logs, [this](const Engine& each) { logs.collectElements(each); },
          settings.maxQueueSize, log) {}

void Services::stop() {
  engine.stop();  // First, since workers may be waiting for room in its queue.
  workers.stop();
  writers.stop();
}

}  // namespace weir::server
