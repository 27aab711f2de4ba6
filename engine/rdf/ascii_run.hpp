#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace weir {

/// How many bytes at the start of the text are ASCII from the space on, and none of `Stops`. It tests eight at a time.
template <char... Stops>
std::size_t asciiRunLength(std::string_view text) {
  constexpr std::uint64_t ones = 0x0101010101010101U;
  std::size_t at = 0;
  for (std::uint64_t word = 0; std::endian::native == std::endian::little && at + 8 <= text.size(); at += 8) {
    std::memcpy(&word, text.data() + at, 8);
    // A byte's top bit is set where it is too small or too large. A borrow spoils only the bytes after such a one.
    const std::uint64_t found = ((word | (word - ones * ' ')) | ... | ((word ^ (ones * Stops)) - ones)) & (ones * 0x80);
    if (found != 0) return at + static_cast<std::size_t>(std::countr_zero(found)) / 8;
  }
  const auto isPlain = [](char c) { return c >= ' ' && static_cast<unsigned char>(c) < 0x80 && (... && (c != Stops)); };
  while (at < text.size() && isPlain(text[at])) ++at;
  return at;
}

}  // namespace weir
