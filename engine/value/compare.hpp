#pragma once

#include <compare>
#include <optional>

#include "engine/value/value.hpp"

namespace weir::xsd {

/// The operator `=`. None on an error, such as two different literals of which one has no known value.
std::optional<bool> equal(const Value& a, const Value& b);

/// What `<` and its kin look at. None on an error; unordered for NaN.
std::optional<std::partial_ordering> compare(const Value& a, const Value& b);

}  // namespace weir::xsd
