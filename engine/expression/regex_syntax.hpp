#pragma once

#include <string>
#include <string_view>

namespace weir::expr {

/// Rewrites a pattern and flags of XPath F&O 3.1 §5.6 as an RE2 pattern. Throws InputError for what RE2 cannot run.
std::string translateRegex(std::string_view pattern, std::string_view flags);

}  // namespace weir::expr
