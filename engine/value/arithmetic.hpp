#pragma once

// The arithmetic of XPath on numbers, moments and durations. Operands of other types give an error.

#include "engine/value/value.hpp"

namespace weir::xsd {

Value add(const Value& a, const Value& b);
Value subtract(const Value& a, const Value& b);
Value multiply(const Value& a, const Value& b);
Value divide(const Value& a, const Value& b);

Value unaryPlus(const Value& a);
Value negate(const Value& a);

Value absolute(const Value& number);
Value floor(const Value& number);
Value ceil(const Value& number);
Value round(const Value& number);

}  // namespace weir::xsd
