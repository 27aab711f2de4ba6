// Reports on their way to the disk, and back.

#include "engine/saved/bytes.hpp"
#include "engine/saved/runs.hpp"
#include "server/results/logs.hpp"

namespace weir::server {
namespace {

using Entries = std::vector<std::shared_ptr<const ReportLog::Entry>>;

std::string encode(const Entries& entries) {
  std::vector<const Report*> reports;
  reports.reserve(entries.size());
  for (const auto& entry : entries) reports.push_back(&std::get<Report>(entry->content));
  return saved::encodeReports(reports);
}

/// The step that brings a stream's log up to the stream.
std::function<void()> catchingUp(std::shared_ptr<ReportLog> log, const Engine& engine, const std::string& stream) {
  const StreamStatus status = engine.streamStatus(stream);
  const std::uint64_t after = std::max(log->extent().last, status.lastSequence - status.retained);
  return [log = std::move(log), after, elements = engine.elements(stream, after, ReportLog::unlimited)] {
    if (log->extent().last < after) log->skipThrough(after);
    log->append(elements);
  };
}

}  // namespace

void ReportLogs::save(const Change& change, Edits& edits) {
  const Shelf shelf{RecordKind::Reports, change.query.number};
  if (change.isRemoved) return edits.eraseThrough(shelf);
  if (const std::uint64_t dropped = change.query.log->extent().dropped) edits.eraseThrough(shelf, dropped);
  for (auto next = change.reports.begin(); next != change.reports.end();) {
    Entries run;
    for (std::size_t bytes = 0; next != change.reports.end() && bytes < saved::runBytes; ++next) {
      bytes += run.emplace_back(*next)->bytes;
    }
    const std::uint64_t last = run.back()->sequence;
    edits.putLater(shelf, last, [run = std::move(run)] { return encode(run); });
  }
}

ReportLogs::News ReportLogs::takeNews(const Engine& engine, Edits* edits) {
  News news;
  for (auto& [number, change] : std::exchange(changed_, {})) {
    if (edits) save(change, *edits);
    news.emplace_back([this, change = std::move(change)] { release(change); });
  }
  for (const std::string& stream : std::exchange(grownStreams_, {})) {
    if (auto log = findStream(stream)) {
      news.push_back(catchingUp(std::move(log), engine, stream));
    } else {
      streams_.erase(stream);
    }
  }
  for (const auto& log : std::exchange(removedStreams_, {})) {
    news.emplace_back([this, log] {
      log->end({Ending::Cause::Removed, "the stream was deleted"});
      std::erase(endingStreams_, log);
    });
    endingStreams_.push_back(log);
  }
  hasElements_ = false;
  return news;
}

void ReportLogs::publish(const News& news) {
  for (const auto& step : news) step();
}

void ReportLogs::discardNews(const std::string& reason) {
  changed_.clear();
  {
    const std::lock_guard lock(publishedMutex_);
    queries_ = published_;
  }
  // A stream's log may have started from elements that are now undone.
  for (const auto& [stream, log] : std::exchange(streams_, {})) removedStreams_.push_back(log.lock());
  removedStreams_.insert(removedStreams_.end(), endingStreams_.begin(), endingStreams_.end());
  for (const auto& log : std::exchange(removedStreams_, {})) {
    if (log) log->end({Ending::Cause::Stopping, reason + "; subscribe again"});
  }
  endingStreams_.clear();
  grownStreams_.clear();
  hasElements_ = false;
}

void ReportLogs::discardAll(const std::string& reason) {
  discardNews(reason);
  for (const auto& [name, query] : std::exchange(queries_, {})) {
    query.log->end({Ending::Cause::Stopping, reason + "; subscribe again"});
  }
  const std::lock_guard lock(publishedMutex_);
  published_.clear();
}

void ReportLogs::restore(const Engine& engine, RecordSource& records) {
  for (const QueryStatus& status : engine.queries()) {
    Change change{queries_[status.name] = newQuery(status), true};
    ReportLog& log = *change.query.log;
    records.read({RecordKind::Reports, status.number}, 0, [&](std::uint64_t, const std::string& bytes) {
      for (const Report& report : saved::decodeReports(bytes, status.head)) log.append(report);
      return true;
    });
    if (status.state == QueryState::Failed) {
      change.ending = {Ending::Cause::Failed, "the query failed: " + status.error};
    } else {
      saved::requireIntact(log.extent().last == status.reports, "a query's last reports are missing");
    }
    release(change);
  }
}

}  // namespace weir::server
