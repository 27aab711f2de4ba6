#pragma once

#include "config/load.hpp"

namespace weir {

config::ValueReaders settingReaders();

/// Adds the process's variables to the sources. Throws UsageError.
config::Loaded loadWithEnvironment(config::Sources sources);

}  // namespace weir
