#pragma once

#include <cstdint>

namespace weir {

/// Counts the text that abbreviations stand for. A huge prefix, base or entity, used over and over, would let a small
/// message fill all memory.
class ExpansionBudget {
public:
  static constexpr std::uint64_t factor = 64;

  /// False once the total is out of proportion to the bytes that have been read.
  [[nodiscard]] bool spend(std::uint64_t bytes, std::uint64_t bytesRead) {
    spent_ += bytes;
    return spent_ <= allowance + factor * bytesRead;
  }

private:
  static constexpr std::uint64_t allowance = 32 * 1024 * 1024;

  std::uint64_t spent_ = 0;
};

}  // namespace weir
