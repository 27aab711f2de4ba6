#include "server/results/logs.hpp"

#include "server/http/text.hpp"

namespace weir::server {
namespace {

void catchUp(ReportLog& log, const Engine& engine, const std::string& stream) {
  try {
    log.append(engine.elements(stream, log.extent().last, ReportLog::unlimited));
  } catch (const GoneError&) {
    const auto retained = engine.elements(stream, std::nullopt, ReportLog::unlimited);
    log.skipThrough(retained.empty() ? engine.streamStatus(stream).lastSequence : retained.front().sequence - 1);
    log.append(retained);
  }
}

}  // namespace

std::shared_ptr<const ReportHead> headOfStream(const std::string& stream) {
  return std::make_shared<const ReportHead>(ReportHead{stream, ResultKind::Graph});
}

std::shared_ptr<ReportLog> ReportLogs::findQuery(const std::string& query) const {
  const std::lock_guard lock(queriesMutex_);
  const auto found = queries_.find(query);
  return found == queries_.end() ? nullptr : found->second;
}

std::shared_ptr<ReportLog> ReportLogs::findStream(const std::string& stream) const {
  const auto found = streams_.find(stream);
  return found == streams_.end() ? nullptr : found->second.lock();
}

std::shared_ptr<ReportLog> ReportLogs::ofQuery(const std::string& query) const {
  if (auto log = findQuery(query)) return log;
  throw NotFoundError("there is no query " + quote(query));
}

std::shared_ptr<ReportLog> ReportLogs::ofStream(const Engine& engine, const std::string& stream,
                                                std::optional<std::uint64_t> after) {
  auto log = findStream(stream);
  if (!log) {
    const ReportLog::Limits limits{.bytes = settings_.retainedStreamSize};
    log = std::make_shared<ReportLog>(headOfStream(stream), limits, engine.streamStatus(stream).lastSequence);
    streams_[stream] = log;
  }
  const std::uint64_t dropped = log->extent().dropped;
  if (after && *after < dropped) log->prepend(engine.elements(stream, after, dropped - *after));
  return log;
}

std::size_t ReportLogs::subscribersOfStream(const std::string& stream) const {
  const auto log = findStream(stream);
  return log ? log->subscribers.load() : 0;
}

void ReportLogs::collectElements(const Engine& engine) {
  for (const std::string& stream : std::exchange(grownStreams_, {})) {
    if (const auto log = findStream(stream)) {
      catchUp(*log, engine, stream);
    } else {
      streams_.erase(stream);
    }
  }
}

void ReportLogs::onQueryStarted(const std::shared_ptr<const ReportHead>& head) {
  log_.info("query " + quote(head->source) + " started");
  const ReportLog::Limits limits{settings_.retainedReports, settings_.retainedReportsSize};
  const std::lock_guard lock(queriesMutex_);
  queries_[head->source] = std::make_shared<ReportLog>(head, limits);
}

void ReportLogs::onQueryRemoved(const std::string& query) {
  log_.info("query " + quote(query) + " removed");
  const auto log = findQuery(query);
  if (log) log->end({Ending::Cause::Removed, "the query was deleted or replaced"});
  const std::lock_guard lock(queriesMutex_);
  queries_.erase(query);
}

void ReportLogs::onQueryFailed(const std::string& query, const std::string& error) {
  log_.warning("query " + quote(query) + " failed: " + error);
  if (const auto log = findQuery(query)) log->end({Ending::Cause::Failed, "the query failed: " + error});
}

void ReportLogs::onReport(const Report& report) {
  if (const auto log = findQuery(report.head->source)) log->append(report);
}

void ReportLogs::onElements(const std::string& stream) {
  if (streams_.contains(stream)) grownStreams_.insert(stream);
}

void ReportLogs::onStreamRemoved(const std::string& stream) {
  if (const auto log = findStream(stream)) log->end({Ending::Cause::Removed, "the stream was deleted"});
  streams_.erase(stream);
}

}  // namespace weir::server
