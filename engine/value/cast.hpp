#pragma once

#include "engine/value/value.hpp"

namespace weir::xsd {

/// The casts of SPARQL 1.1 §17.5, and those of XPath for dates, times and durations.
Value cast(const Value& value, Type target);

}  // namespace weir::xsd
