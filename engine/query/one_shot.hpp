#pragma once

#include <functional>

#include "engine/query/execution.hpp"
#include "engine/stream/stream.hpp"

namespace weir {

std::shared_ptr<const ReportHead> headOf(const std::string& name, const ast::Query& query,
                                         const algebra::Query& algebra);

/// Answers a query once, with the same operators that follow streams. Its windows hold what the streams retain, as
/// of the latest instant that any of them has reached; a step that is still open counts as closed.
Report answerOnce(const ast::Query& query, const algebra::Query& algebra, const Resources& resources,
                  const std::function<const Stream&(const std::string&)>& streamNamed, Instant now);

}  // namespace weir
