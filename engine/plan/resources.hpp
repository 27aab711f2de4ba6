#pragma once

#include "engine/limits.hpp"
#include "engine/operator/watchdog.hpp"
#include "engine/store/store.hpp"
#include "engine/term/dictionary.hpp"

namespace weir {

class RemoteData;

/// What all queries of an engine share, and what one has fetched.
struct Resources {
  Dictionary& dictionary;
  const Store& store;
  Watchdog& watchdog;
  const EngineLimits& limits;
  bool isSaved = false;
  RemoteData* remote = nullptr;  ///< Null if the query fetches nothing, or is not to be run.
};

}  // namespace weir
