#include "server/connectors/connectors.hpp"
#include "server/metrics/cluster_metrics.hpp"
#include "server/metrics/connector_metrics.hpp"
#include "server/metrics/process_metrics.hpp"
#include "server/metrics/status_metrics.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {
namespace {

/// The engine's figures at one moment.
struct Snapshot {
  Instant time;
  std::vector<Served<StreamStatus>> streams;
  std::vector<Served<QueryStatus>> queries;
  std::map<ConnectorKind, std::vector<ConnectorStatus>> connectors;
  std::size_t terms = 0;
  std::size_t quads = 0;
  std::shared_ptr<const ClusterView> cluster;
};

Snapshot snapshotOf(const Engine& engine, const Services& services) {
  const ReportLogs& logs = services.logs;
  Snapshot snapshot{.time = wallClock(),
                    .terms = engine.termCount(),
                    .quads = engine.staticQuads(),
                    .cluster = services.journal->cluster()};
  for (StreamStatus& stream : engine.streams()) {
    const std::size_t subscribers = logs.subscribersOfStream(stream.name);
    snapshot.streams.push_back({std::move(stream), subscribers});
  }
  for (QueryStatus& query : engine.queries()) {
    const std::size_t subscribers = logs.subscribersOfQuery(query.name);
    const std::uint64_t serialisations = logs.serialisationsOfQuery(query.name);
    snapshot.queries.push_back({std::move(query), subscribers, serialisations});
  }
  for (const ConnectorKind kind : {ConnectorKind::Source, ConnectorKind::Sink, ConnectorKind::Observer}) {
    snapshot.connectors[kind] = services.connectors->statuses(kind);
  }
  return snapshot;
}

void writeStorageMetrics(Exposition& out, const Storage::Figures& storage) {
  out.single("weir_journal_bytes", "Size of the database and its log.", static_cast<double>(storage.bytes));
  out.single("weir_journal_commits_total", "Commits made.", static_cast<double>(storage.commits));
  out.single("weir_journal_failed_commits_total", "Commits that failed.", static_cast<double>(storage.failedCommits));
  out.single("weir_journal_commit_seconds_total", "Time spent on commits.", storage.commitSeconds);
  out.single("weir_journal_failing", "1 if the last commit failed.", storage.isFull ? 1 : 0);
}

std::string metricsOf(const Snapshot& snapshot, const Services& services) {
  Exposition out;
  out.declare("weir_build_info", "Always 1, with the version as a label.");
  out.sample({{"version", WEIR_VERSION}}, 1);
  writeStreamMetrics(out, snapshot.streams, snapshot.time);
  writeQueryMetrics(out, snapshot.queries, snapshot.time);
  for (const auto& [kind, connectors] : snapshot.connectors) writeConnectorMetrics(out, kind, connectors);
  out.single("weir_dictionary_terms", "Terms in the dictionary, unused ones included until they are freed.",
             static_cast<double>(snapshot.terms));
  out.single("weir_static_quads", "Triples in all static graphs.", static_cast<double>(snapshot.quads));
  writeStorageMetrics(out, services.journal->figures());
  if (snapshot.cluster) writeClusterMetrics(out, *snapshot.cluster);
  out.single("weir_log_dropped_lines_total", "Log lines that standard error did not take.",
             static_cast<double>(services.log.droppedLines()));
  writeProcessMetrics(out);
  return std::move(out).take();
}

}  // namespace

Task<Response> showMetrics(Services& services, Call& /*call*/) {
  const Engine& engine = co_await services.engine.enter();
  const Snapshot snapshot = snapshotOf(engine, services);
  co_await services.writers.enter();  // Under overload the workers wait for the engine, and metrics matter most then.
  co_return makeResponse(Status::Ok, Exposition::mediaType, metricsOf(snapshot, services));
}

}  // namespace weir::server
