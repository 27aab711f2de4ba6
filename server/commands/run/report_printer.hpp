#pragma once

#include <exception>
#include <string>

#include "engine/engine.hpp"
#include "engine/report/write.hpp"
#include "server/commands/files/progress.hpp"

namespace weir {

/// Buffers a query's reports for standard output. Faults wait for `check`, so that none is thrown through the engine.
class ReportPrinter : public EngineListener {
public:
  ReportPrinter(std::string queryFile, Format format, Progress& progress)
      : queryFile_(std::move(queryFile)), format_(format), progress_(progress) {}

  void onQueryStarted(const QueryStatus& query) override;
  void onQueryFailed(const std::string& query, const std::string& error) override;
  void onReport(const Report& report) override;

  /// Writes what is buffered. A header waits for the first report, or for `finish`.
  void flush();

  /// Throws if the query has failed or the output is broken.
  void check() const;

  void finish();

private:
  std::string queryFile_;
  Format format_;
  Progress& progress_;
  std::string buffer_;
  bool started_ = false;
  std::exception_ptr fault_;
};

}  // namespace weir
