#include "engine/limits.hpp"

#include <fmt/core.h>

#include "grammar/parse.hpp"

namespace weir {

void EngineLimits::requireInTime(std::chrono::nanoseconds taken, bool isOneShot) const {
  const std::chrono::nanoseconds limit = isOneShot ? oneShotTime : evaluationTime;
  if (taken <= limit) return;
  throw LimitError(fmt::format("{} took longer than {}, the setting {}", isOneShot ? "the query" : "an evaluation",
                               formatDuration(limit), isOneShot ? "query-timeout" : "evaluation-timeout"));
}

}  // namespace weir
