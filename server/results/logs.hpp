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

/// Keeps a log for each query, and for each stream while it has subscribers.
class ReportLogs : public EngineListener {
public:
  ReportLogs(const config::Settings& settings, Log& log) : settings_(settings), log_(log) {}

  /// For any thread. Throws NotFoundError.
  [[nodiscard]] std::shared_ptr<ReportLog> ofQuery(const std::string& query) const;

  // The rest is for the engine's thread.

  /// A log that reaches back to `after`, if given. Throws NotFoundError and GoneError.
  std::shared_ptr<ReportLog> ofStream(const Engine& engine, const std::string& stream,
                                      std::optional<std::uint64_t> after);

  [[nodiscard]] std::size_t subscribersOfStream(const std::string& stream) const;

  /// Copies new elements to their logs, before the streams drop them.
  void collectElements(const Engine& engine);

  void onQueryStarted(const std::shared_ptr<const ReportHead>& head) override;
  void onQueryRemoved(const std::string& query) override;
  void onQueryFailed(const std::string& query, const std::string& error) override;
  void onReport(const Report& report) override;
  void onElements(const std::string& stream) override;
  void onStreamRemoved(const std::string& stream) override;

private:
  [[nodiscard]] std::shared_ptr<ReportLog> findQuery(const std::string& query) const;
  [[nodiscard]] std::shared_ptr<ReportLog> findStream(const std::string& stream) const;

  const config::Settings& settings_;
  Log& log_;
  mutable std::mutex queriesMutex_;
  std::map<std::string, std::shared_ptr<ReportLog>> queries_;
  std::map<std::string, std::weak_ptr<ReportLog>> streams_;
  std::set<std::string> grownStreams_;
};

}  // namespace weir::server
