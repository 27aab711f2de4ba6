#pragma once

#include <chrono>

#include "grammar/scanner.hpp"

namespace weir::syntax {

struct Duration {
  std::chrono::nanoseconds length{};
  bool bare = false;  ///< Written without a unit, and so in milliseconds.
};

/// Takes `PT1M30S`, `1m30s`, `90 SEC` or `90000`, if a duration is next.
bool duration(Scanner& in, Duration& out);

}  // namespace weir::syntax
