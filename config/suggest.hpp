#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace weir::config {

/// The known name that `name` is probably a misspelling of. Case, hyphens and underscores do not count.
std::optional<std::string_view> nearestName(std::string_view name, std::span<const std::string_view> known);

/// "did you mean 'x'?" if a known name is near, and else "expected one of: x, y".
std::string adviceFor(std::string_view name, std::span<const std::string_view> known);

}  // namespace weir::config
