#pragma once

#include "engine/algebra/algebra.hpp"

namespace weir::algebra {

/// The part of `translate` for Tequila and XaLib.
Query translateProgram(const ast::Query& query);

}  // namespace weir::algebra
