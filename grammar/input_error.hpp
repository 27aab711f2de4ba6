#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace weir {

/// A place in a text. Both count from 1, columns in characters; 0 means unknown.
struct Position {
  std::uint64_t line = 0;
  std::uint64_t column = 0;
};

/// A fault in what a user sent: a query, a message or a value. `what()` is the cause, without the place.
class InputError : public std::runtime_error {
public:
  explicit InputError(const std::string& cause, Position position = {}, const std::string& excerpt = {})
      : std::runtime_error(cause), position_(position), excerpt_(excerpt) {}

  [[nodiscard]] Position position() const { return position_; }

  /// The offending line, and under it a line with a caret. Empty if there is none.
  [[nodiscard]] std::string excerpt() const { return excerpt_.what(); }

  /// "line 3, column 7: cause", followed by the excerpt.
  [[nodiscard]] std::string describe() const;

private:
  Position position_;
  std::runtime_error excerpt_;  // Unlike a string, it is copied without throwing.
};

}  // namespace weir
