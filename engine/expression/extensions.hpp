#pragma once

#include <string>
#include <vector>

namespace weir::expr {

/// The IRIs of the functions in XPath's `math:` namespace.
std::vector<std::string> mathFunctionIris();

}  // namespace weir::expr
