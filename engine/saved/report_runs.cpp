#include "engine/saved/runs.hpp"
#include "engine/saved/terms.hpp"

namespace weir::saved {

std::string encodeReports(std::span<const Report* const> reports) {
  ByteWriter out;
  TermWriter terms(out);
  out(reports.size());
  for (const Report* report : reports) {
    const TermTable& rows = report->rows;
    out(report->sequence, report->time, report->boolean, report->graphName, rows.width(), rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (rows.width() == 0) terms.write({});  // So that no count exceeds the bytes that follow it.
      for (std::size_t column = 0; column < rows.width(); ++column) terms.write(rows.at(row, column));
    }
  }
  return out.take();
}

std::vector<Report> decodeReports(std::string_view bytes, const std::shared_ptr<const ReportHead>& head) {
  ByteReader in(bytes);
  TermReader terms(in);
  std::vector<Report> reports;
  for (std::size_t left = in.count(); left != 0; --left) {
    Report& report = reports.emplace_back(Report{head});
    in(report.sequence, report.time, report.boolean, report.graphName);
    TermTable& rows = report.rows;
    rows.reset(in.number());
    for (std::size_t row = in.count(); row != 0; --row) {
      if (rows.width() == 0) terms.read();
      for (std::size_t column = 0; column < rows.width(); ++column) rows.add(terms.read());
      rows.endRow();
    }
  }
  return reports;
}

}  // namespace weir::saved
