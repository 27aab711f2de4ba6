#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "grammar/input_error.hpp"

/// What each target defines. Any exception that leaves it is a find.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace weir::fuzz {

inline std::string_view textOf(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void require(bool holds, std::string_view claim) {
  if (!holds) throw std::logic_error("it does not hold that " + std::string(claim));
}

/// What the action returns, or nothing if it refuses its input with a cause.
template <typename Refusal = InputError, typename Action>
auto unlessRefused(Action action) -> std::optional<decltype(action())> {
  try {
    return action();
  } catch (const Refusal& refusal) {
    require(*refusal.what() != '\0', "a refusal has a cause");
    return std::nullopt;
  }
}

/// Takes the last byte as a series of choices. A newline makes the first of each, so an ordinary file is a seed.
class Choices {
public:
  explicit Choices(std::string_view& input) {
    if (input.empty()) return;
    rest_ = static_cast<unsigned char>(input.back() ^ '\n');
    input.remove_suffix(1);
  }

  template <typename Value>
  Value among(std::initializer_list<Value> values) {
    const std::size_t index = rest_ % values.size();
    rest_ /= values.size();
    return values.begin()[index];
  }

private:
  std::size_t rest_ = 0;
};

}  // namespace weir::fuzz
