#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "grammar/input_error.hpp"

namespace weir::json {

/// A fault at a byte of a JSON text, in its syntax or its meaning. Whoever holds the text makes an InputError of it.
class Fault : public std::runtime_error {
public:
  Fault(const char* place, const std::string& cause) : std::runtime_error(cause), place_(place) {}

  [[nodiscard]] bool liesIn(std::string_view text) const;

  /// With the line, the column and an excerpt, if it lies in the text.
  [[nodiscard]] InputError locatedIn(std::string_view text) const;

  /// The same for a text that starts at this place in a longer one.
  [[nodiscard]] InputError locatedIn(std::string_view text, Position start) const;

private:
  const char* place_;
};

}  // namespace weir::json
