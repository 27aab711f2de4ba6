#pragma once

// Arithmetic on canonical decimal text, for the numbers that do not fit in 128 bits.

#include <string>
#include <string_view>

namespace weir::xsd {

/// The number of digits after the point.
int placesOf(std::string_view canonical);

/// The canonical form of `digits` / 10^`places`.
std::string withPoint(std::string digits, int places);

std::string wideSum(std::string_view a, std::string_view b);
std::string wideProduct(std::string_view a, std::string_view b);

/// Cut after `places`, which is at least the dividend's.
std::string wideQuotient(std::string_view dividend, std::string_view divisor, int places);

}  // namespace weir::xsd
