#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace weir {

/// The candidate that `word` is most likely a misspelling of, if any is near enough. Case is ignored, and the first
/// of equally near ones wins.
std::optional<std::string> closestMatch(std::string_view word, std::span<const std::string> candidates);

}  // namespace weir
