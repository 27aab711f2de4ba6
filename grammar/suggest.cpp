#include "grammar/suggest.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "grammar/characters.hpp"

namespace weir {
namespace {

constexpr std::size_t mostEdits = 3;
constexpr std::size_t longestCompared = 200;  // The comparison is quadratic.

bool same(char a, char b) {
  return syntax::toUpper(a) == syntax::toUpper(b);
}

/// Counts insertions, deletions, replacements and swaps of neighbours.
std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1), above(row), twoAbove(row);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (std::size_t i = 1; i <= a.size(); ++i) {
    twoAbove.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], twoAbove[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> closestMatch(std::string_view word, std::span<const std::string> candidates) {
  if (word.size() > longestCompared) return std::nullopt;
  std::optional<std::string> best;
  std::size_t toBeat = std::clamp<std::size_t>(word.size() / 3, 1, mostEdits) + 1;
  for (const std::string& candidate : candidates) {
    const std::size_t longer = std::max(word.size(), candidate.size());
    if (longer - std::min(word.size(), candidate.size()) >= toBeat) continue;
    const std::size_t distance = editDistance(word, candidate);
    if (distance >= toBeat || distance == longer) continue;
    toBeat = distance;
    best = candidate;
  }
  return best;
}

}  // namespace weir
