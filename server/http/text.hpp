#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace weir::server {

/// Whether the text is valid UTF-8 without control characters.
bool isPrintable(std::string_view text);

/// Writes each byte of a control character or of invalid UTF-8 as \xNN, and doubles backslashes.
std::string escapeControls(std::string_view text);

/// At most `bytes` of the text, cut between characters and then ended with three dots.
std::string shortened(std::string_view text, std::size_t bytes);

/// A user's text as a message quotes it.
std::string quote(std::string_view text);

std::string lowerCase(std::string_view text);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace weir::server
