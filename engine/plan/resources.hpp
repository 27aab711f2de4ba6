#pragma once

#include "engine/limits.hpp"
#include "engine/operator/watchdog.hpp"
#include "engine/store/store.hpp"
#include "engine/term/dictionary.hpp"

namespace weir {

/// What all queries of an engine share.
struct Resources {
  Dictionary& dictionary;
  const Store& store;
  Watchdog& watchdog;
  const EngineLimits& limits;
  bool isSaved = false;
};

}  // namespace weir
