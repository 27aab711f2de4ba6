#pragma once

#include <memory>
#include <span>
#include <string>

#include "config/settings.hpp"
#include "engine/rdf/read.hpp"

namespace weir {

/// Reads the local copies of JSON-LD contexts; null if there are none. Throws UsageError.
std::shared_ptr<const ContextMap> loadContexts(std::span<const config::ContextFile> files);

/// How `run` and `replay` read their files, given --base and the values of --json-ld-context. Throws UsageError.
ReadOptions readOptionsOfFlags(const std::string& base, std::span<const std::string> contexts);

}  // namespace weir
