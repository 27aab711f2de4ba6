#pragma once

// Operations on UTF-8 text, by code point.

#include <cstddef>
#include <string>
#include <string_view>

namespace weir::unicode {

/// Removes the first character of a text that is not empty. A stray byte reads as U+FFFD.
char32_t takeCharacter(std::string_view& text);

std::size_t length(std::string_view text);

/// The offset of the character with this index, or the size of the text if it has fewer.
std::size_t offsetOf(std::string_view text, std::size_t index);

/// Unicode's default full case conversion (§3.13), which no language tailors.
std::string toUpper(std::string_view text);
std::string toLower(std::string_view text);

/// The general category, such as "Lu".
std::string_view categoryOf(char32_t character);

}  // namespace weir::unicode
