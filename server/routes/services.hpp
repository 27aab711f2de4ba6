#pragma once

#include "config/table.hpp"
#include "engine/rdf/read.hpp"
#include "server/results/logs.hpp"
#include "server/routes/idempotency.hpp"
#include "server/runtime/engine_thread.hpp"
#include "server/runtime/log.hpp"
#include "server/runtime/thread_pool.hpp"

namespace weir::server {

using Purpose = EngineThread::Purpose;

/// What the routes work with.
struct Services {
  Services(const config::Settings& givenSettings, config::ValueReaders givenReaders,
           std::shared_ptr<const ContextMap> givenContexts, Log& givenLog);
  ~Services() { stop(); }

  /// Ends every task and joins the threads.
  void stop();

  const config::Settings& settings;
  const config::ValueReaders readers;
  const std::shared_ptr<const ContextMap> jsonLdContexts;
  Log& log;
  Storage storage;
  ReportLogs logs;
  IdempotencyKeys keys;
  Committer committer;
  ThreadPool workers;  ///< Parse requests and write large responses. They wait while the engine's queue is full.
  ThreadPool writers;  ///< Serialise for subscribers, who must not wait behind senders.
  EngineThread engine;
};

}  // namespace weir::server
