#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace weir {

/// The text with escapes in place of all that a terminal would act on: controls, line separators, marks that turn the
/// direction of writing, and bytes that are not UTF-8. Line feeds and tabs stay only if `keepLayout` is set.
std::string printable(std::string_view text, bool keepLayout = false);

/// How many columns of a terminal the printable text takes.
std::size_t displayWidth(std::string_view text);

}  // namespace weir
