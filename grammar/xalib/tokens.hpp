#pragma once

// The tokens of JavaScript (ECMA-262 §12) that a query can have. Each is a Matcher.

#include <cstddef>
#include <string_view>

namespace weir::syntax::xalib {

std::size_t matchSpace(std::string_view text);  ///< White space and comments.
std::size_t matchName(std::string_view text);
std::size_t matchString(std::string_view text);  ///< Escapes are not checked.
std::size_t matchNumber(std::string_view text);  ///< Its extent only, with any sign, fraction or exponent.
std::size_t matchRegex(std::string_view text);   ///< With its flags.

}  // namespace weir::syntax::xalib
