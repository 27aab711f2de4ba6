#pragma once

#include "config/table.hpp"
#include "engine/rdf/read.hpp"
#include "server/outbound/fetcher.hpp"
#include "server/results/logs.hpp"
#include "server/routes/idempotency.hpp"
#include "server/runtime/engine_thread.hpp"
#include "server/runtime/log.hpp"
#include "server/runtime/thread_pool.hpp"

namespace weir::server {

class Connectors;
class Federation;
class Mappings;

using Purpose = EngineThread::Purpose;

/// What the routes work with.
struct Services {
  Services(const config::Settings& givenSettings, config::ValueReaders givenReaders,
           std::shared_ptr<const ContextMap> givenContexts, Log& givenLog);
  ~Services();

  /// On the engine's thread, once it has recovered and before any task. Throws if the configuration cannot be applied.
  void onRecovered();

  [[nodiscard]] bool isInCluster() const { return !settings.nats.empty(); }

  /// Ends every task and joins the threads.
  void stop();

  const config::Settings& settings;
  const config::ValueReaders readers;
  Log& log;
  Fetcher fetcher;
  ReportLogs logs;
  IdempotencyKeys keys;
  Registry registry;
  const std::unique_ptr<Journal> journal;
  ThreadPool workers;  ///< Parse requests and write large responses. They wait while the engine's queue is full.
  ThreadPool writers;  ///< Serialise for subscribers, who must not wait behind senders.
  EngineThread engine;
  const std::unique_ptr<Federation> federation;
  const std::shared_ptr<const ContextMap> jsonLdContexts;
  const std::unique_ptr<Mappings> mappings;
  const std::unique_ptr<Connectors> connectors;
};

}  // namespace weir::server
