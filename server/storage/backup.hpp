#pragma once

#include <cstdint>
#include <filesystem>

namespace weir::server {

/// Copies a data folder, which may be in use, to a folder that is new or empty, and checks the copy. Returns its
/// size. If it throws, there is no copy.
std::uint64_t backUp(const std::filesystem::path& data, const std::filesystem::path& target);

}  // namespace weir::server
