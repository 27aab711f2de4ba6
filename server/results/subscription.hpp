#pragma once

#include <memory>

#include "server/results/report_log.hpp"
#include "server/runtime/thread_pool.hpp"

namespace weir::server {

/// Follows a log from just after a position. Its reports, but for tiny ones, are serialised on `writers`.
std::shared_ptr<Outflow> subscribe(std::shared_ptr<ReportLog> log, std::uint64_t after, Format format,
                                   ThreadPool& writers);

}  // namespace weir::server
