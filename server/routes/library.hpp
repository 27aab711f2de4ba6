#pragma once

#include "config/settings.hpp"
#include "grammar/parse.hpp"

namespace weir::server {

/// Reads the files inside the folder of the setting `library`, and refuses all others.
Importer libraryOf(const config::Settings& settings);

}  // namespace weir::server
