#pragma once

#include <memory>
#include <string>

#include "engine/rdf/read.hpp"

namespace weir {

class Mapping;

/// Reads and checks a template, or a mapping's settings in JSON. Null for an empty path. Throws FileError.
std::shared_ptr<const Mapping> readMappingFile(const std::string& path, const ReadOptions& options);

}  // namespace weir
