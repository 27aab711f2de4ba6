#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <limits>

#include "engine/errors.hpp"

namespace weir {

/// What an engine allows. Its errors call these by the names of the server's settings.
struct EngineLimits {
  static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

  std::size_t streams = none;
  std::size_t queries = none;
  std::size_t rangeOverStep = none;
  std::size_t queryBytes = none;

  /// While the process is short of memory, a query may hold no more than this.
  std::size_t queryBytesInShortage = none;
  std::function<bool()> isShortOfMemory;

  std::chrono::nanoseconds oneShotTime = std::chrono::nanoseconds::max();
  std::chrono::nanoseconds evaluationTime = std::chrono::nanoseconds::max();

  /// Of one evaluation in Tequila or XaLib.
  std::size_t steps = none;

  /// After so many steps, such an evaluation of a registered query is put aside until `Engine::resume`.
  std::size_t stepsPerTurn = none;

  /// A steady clock. Without it, time is neither limited nor counted.
  std::function<std::chrono::nanoseconds()> stopwatch;

  /// Throws LimitError if a one-shot query, or else one evaluation, has taken too long.
  void requireInTime(std::chrono::nanoseconds taken, bool isOneShot) const;
};

}  // namespace weir
