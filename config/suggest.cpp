#include "config/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace weir::config {
namespace {

constexpr std::size_t longestName = 64;

std::string folded(std::string_view name) {
  std::string letters;
  for (const char c : name) {
    if (c != '-' && c != '_') letters += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return letters;
}

/// Counts insertions, deletions, substitutions and swaps of neighbours.
std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::optional<std::string_view> nearestName(std::string_view name, std::span<const std::string_view> known) {
  if (name.size() > longestName) return std::nullopt;
  const std::string typed = folded(name);
  std::optional<std::string_view> nearest;
  std::size_t tooFar = typed.size() < 6 ? 2 : 3;
  for (const std::string_view candidate : known) {
    const std::size_t distance = editDistance(typed, folded(candidate));
    if (distance >= tooFar) continue;
    tooFar = distance;
    nearest = candidate;
  }
  return nearest;
}

std::string adviceFor(std::string_view name, std::span<const std::string_view> known) {
  if (const auto nearest = nearestName(name, known)) return fmt::format("did you mean '{}'?", *nearest);
  return fmt::format("expected one of: {}", fmt::join(known, ", "));
}

}  // namespace weir::config
