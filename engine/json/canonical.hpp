#pragma once

#include <string>

#include "engine/json/value.hpp"

namespace weir::json {

/// The JSON Canonicalization Scheme (RFC 8785). Throws Fault for a number beyond the range of a double.
std::string canonical(const Value& value);

}  // namespace weir::json
