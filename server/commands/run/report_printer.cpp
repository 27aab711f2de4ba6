#include "server/commands/run/report_printer.hpp"

#include "server/commands/files/diagnostics.hpp"

namespace weir {
namespace {

constexpr std::size_t bufferBytes = std::size_t{64} << 10;

}  // namespace

void ReportPrinter::onQueryStarted(const QueryStatus& query) {
  writePreamble(buffer_, *query.head, format_);
}

void ReportPrinter::onQueryFailed(const std::string& /*query*/, const std::string& error) {
  flush();
  if (!fault_) fault_ = std::make_exception_ptr(FileError(queryFile_, InputError("the query failed: " + error)));
}

void ReportPrinter::onReport(const Report& report) {
  if (fault_) return;
  started_ = true;
  progress_.noteReports(report.sequence);
  progress_.noteTime(report.time);
  writeReport(buffer_, report, format_);
  if (buffer_.size() >= bufferBytes) flush();
}

void ReportPrinter::flush() {
  if (!started_ || fault_) return;
  try {
    progress_.print(buffer_);
  } catch (const std::exception&) {
    fault_ = std::current_exception();
  }
  buffer_.clear();
}

void ReportPrinter::check() const {
  if (fault_) std::rethrow_exception(fault_);
}

void ReportPrinter::finish() {
  started_ = true;
  flush();
  check();
}

}  // namespace weir
