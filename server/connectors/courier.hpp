#pragma once

#include "server/connectors/outlet.hpp"

namespace weir::server {

/// Takes a query's reports to an outlet, in order, and on to those of the next query that has the name. It outlasts
/// attempts, since it may be all that still holds a replaced query's reports.
class Courier {
public:
  Courier() = default;
  ~Courier() { release(); }
  Courier(const Courier&) = delete;
  Courier& operator=(const Courier&) = delete;

  /// Ends only by throwing.
  [[noreturn]] void deliver(Connector& connector, Outlet& outlet, Bell& bell);

  /// Takes hold of the query's reports. Returns why it cannot, or else nothing.
  std::string follow(Connector& connector);

private:
  void release();
  void send(Connector& connector, Outlet& outlet, const ReportLog::Slice& slice);
  [[nodiscard]] Parcel parcelOf(const ReportLog::Entry& entry) const;

  ReportLogs::Query query_;
  Format format_ = Format::Json;
  std::uint64_t finishedNumber_ = 0;
  std::string whyFinished_;
  bool isSaved_ = true;
};

}  // namespace weir::server
