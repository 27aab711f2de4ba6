#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/value/decimal.hpp"

namespace weir::xsd {

/// These read the lexical space of xsd:double and xsd:float. Out of range is infinity or zero.
std::optional<double> parseDouble(std::string_view text);
std::optional<float> parseFloat(std::string_view text);

/// The canonical form, such as 1.25E2, with the fewest digits that read back as the same number.
std::string formatDouble(double number);
std::string formatFloat(float number);

/// The shortest decimal that reads back as the same finite number.
Decimal shortestDecimal(double number);
Decimal shortestDecimal(float number);

/// The very value of a finite number.
Decimal exactDecimal(double number);

/// Halves go up, as in fn:round.
double roundHalfUp(double number);

}  // namespace weir::xsd
