#include "server/results/logs.hpp"

#include "server/http/text.hpp"

namespace weir::server {

std::shared_ptr<const ReportHead> headOfStream(const std::string& stream) {
  return std::make_shared<const ReportHead>(ReportHead{stream, ResultKind::Graph});
}

std::shared_ptr<ReportLog> ReportLogs::findStream(const std::string& stream) const {
  const auto found = streams_.find(stream);
  return found == streams_.end() ? nullptr : found->second.lock();
}

std::shared_ptr<ReportLog> ReportLogs::ofQuery(const std::string& query) const {
  const auto found = findQuery(query);
  if (!found) throw NotFoundError("there is no query " + quote(query));
  return found->log;
}

std::optional<ReportLogs::Query> ReportLogs::findQuery(const std::string& query) const {
  const std::lock_guard lock(publishedMutex_);
  const auto found = published_.find(query);
  return found == published_.end() ? std::nullopt : std::optional(found->second);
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

std::size_t ReportLogs::subscribersOfQuery(const std::string& query) const {
  const auto found = queries_.find(query);
  return found == queries_.end() ? 0 : found->second.log->subscribers.load();
}

std::uint64_t ReportLogs::serialisationsOfQuery(const std::string& query) const {
  const auto found = queries_.find(query);
  return found == queries_.end() ? 0 : found->second.log->serialisations.load();
}

std::size_t ReportLogs::subscribersOfStream(const std::string& stream) const {
  const auto log = findStream(stream);
  return log ? log->subscribers.load() : 0;
}

void ReportLogs::shed() {
  for (const auto& [name, query] : queries_) query.log->shed();
}

ReportLogs::Query ReportLogs::newQuery(const QueryStatus& status) const {
  const ReportLog::Limits limits{settings_.retainedReports, settings_.retainedReportsSize};
  return {status.number, std::make_shared<ReportLog>(status.head, limits)};
}

void ReportLogs::change(const std::string& query, const std::function<void(Change&)>& edit) {
  const auto found = queries_.find(query);
  if (found == queries_.end()) return;
  if (!settings_.memory) return edit(changed_.try_emplace(found->second.number, Change{found->second}).first->second);
  Change change{found->second};
  edit(change);
  release(change);
}

void ReportLogs::release(const Change& change) {
  ReportLog& log = *change.query.log;
  const std::string& name = log.head()->source;
  log.append(change.reports);
  if (change.ending) log.end(*change.ending);
  const std::lock_guard lock(publishedMutex_);
  if (change.isNew) published_[name] = change.query;
  if (change.isRemoved) published_.erase(name);
}

void ReportLogs::onQueryStarted(const QueryStatus& query) {
  log_.info("query " + quote(query.name) + " started");
  queries_[query.name] = newQuery(query);
  change(query.name, [](Change& change) { change.isNew = true; });
}

void ReportLogs::onQueryRemoved(const std::string& query) {
  log_.info("query " + quote(query) + " removed");
  change(query, [](Change& change) {
    if (!change.ending) change.ending = {Ending::Cause::Removed, "the query was deleted or replaced"};
    change.isRemoved = true;
  });
  queries_.erase(query);
}

void ReportLogs::onQueryFailed(const std::string& query, const std::string& error) {
  log_.warning("query " + quote(query) + " failed: " + error);
  change(query, [&](Change& change) { change.ending = {Ending::Cause::Failed, "the query failed: " + error}; });
}

void ReportLogs::onReport(const Report& report) {
  const Query& query = queries_.at(report.head->source);
  if (settings_.memory) return query.log->append(report);
  Change& change = changed_[query.number];
  if (!change.query.log) change.query = query;
  change.bytes += change.reports.emplace_back(ReportLog::entryOf(report))->bytes;
  // A prompt subscriber can read none of these yet, so more are kept for it than the log will retain.
  constexpr std::size_t burstFactor = 4;
  for (; change.reports.size() > 1 && change.bytes / burstFactor > settings_.retainedReportsSize;
       change.reports.pop_front()) {
    change.bytes -= change.reports.front()->bytes;
  }
}

void ReportLogs::onElements(const std::string& stream) {
  hasElements_ = true;
  if (streams_.contains(stream)) grownStreams_.insert(stream);
}

void ReportLogs::onStreamRemoved(const std::string& stream) {
  if (auto log = findStream(stream)) removedStreams_.push_back(std::move(log));
  streams_.erase(stream);
}

}  // namespace weir::server
