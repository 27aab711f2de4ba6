#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>

#include "config/settings.hpp"
#include "engine/engine.hpp"
#include "server/results/report_log.hpp"
#include "server/runtime/log.hpp"

namespace weir::server {

/// The head that the writers take with a stream's elements.
std::shared_ptr<const ReportHead> headOfStream(const std::string& stream);

/// Keeps a log for each query, and for each stream while it has subscribers. With a data folder, what the engine
/// tells it is held back until it is saved, so that no subscriber sees what a crash could take back.
class ReportLogs : public EngineListener {
public:
  /// What has been held back, as the steps that let it out.
  using News = std::vector<std::function<void()>>;

  struct Query {
    std::uint64_t number = 0;
    std::shared_ptr<ReportLog> log;
  };

  ReportLogs(const config::Settings& settings, Log& log) : settings_(settings), log_(log) {}

  /// For any thread. The first throws NotFoundError.
  [[nodiscard]] std::shared_ptr<ReportLog> ofQuery(const std::string& query) const;
  [[nodiscard]] std::optional<Query> findQuery(const std::string& query) const;

  // The rest is for the engine's thread.

  /// A log that reaches back to `after`, if given. Throws NotFoundError and GoneError.
  std::shared_ptr<ReportLog> ofStream(const Engine& engine, const std::string& stream,
                                      std::optional<std::uint64_t> after);

  [[nodiscard]] std::size_t subscribersOfQuery(const std::string& query) const;
  [[nodiscard]] std::uint64_t serialisationsOfQuery(const std::string& query) const;
  [[nodiscard]] std::size_t subscribersOfStream(const std::string& stream) const;

  [[nodiscard]] bool hasNews() const { return !changed_.empty() || hasElements_; }

  /// Adds the reports to `edits`, if given. The last news must have been published.
  News takeNews(const Engine& engine, Edits* edits);
  static void publish(const News& news);

  /// Forgets all that has not been published, since the engine goes back to before it.
  void discardNews(const std::string& reason);

  /// The same, and ends the queries' logs, which `restore` makes anew.
  void discardAll(const std::string& reason);

  /// Makes the logs of a restored engine's queries. Throws DamagedError.
  void restore(const Engine& engine, RecordSource& records);

  /// Halves what the queries retain.
  void shed();

  void onQueryStarted(const QueryStatus& query) override;
  void onQueryRemoved(const std::string& query) override;
  void onQueryFailed(const std::string& query, const std::string& error) override;
  void onReport(const Report& report) override;
  void onElements(const std::string& stream) override;
  void onStreamRemoved(const std::string& stream) override;

private:
  struct Change {
    Query query;
    bool isNew = false;
    std::deque<std::shared_ptr<const ReportLog::Entry>> reports;
    std::size_t bytes = 0;
    std::optional<Ending> ending;
    bool isRemoved = false;
  };

  Query newQuery(const QueryStatus& status) const;
  void change(const std::string& query, const std::function<void(Change&)>& edit);
  void release(const Change& change);
  static void save(const Change& change, Edits& edits);
  [[nodiscard]] std::shared_ptr<ReportLog> findStream(const std::string& stream) const;

  const config::Settings& settings_;
  Log& log_;
  mutable std::mutex publishedMutex_;
  std::map<std::string, Query> published_;
  std::map<std::string, Query> queries_;     ///< As the engine has them.
  std::map<std::uint64_t, Change> changed_;  ///< By number, so that a replaced query comes before its successor.
  std::map<std::string, std::weak_ptr<ReportLog>> streams_;
  std::set<std::string> grownStreams_;
  std::vector<std::shared_ptr<ReportLog>> removedStreams_;
  std::vector<std::shared_ptr<ReportLog>> endingStreams_;  ///< Their removal is being saved.
  bool hasElements_ = false;
};

}  // namespace weir::server
