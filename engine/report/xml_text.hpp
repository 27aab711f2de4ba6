#pragma once

#include <string>
#include <string_view>

namespace weir::report {

/// Appends the text escaped for an element or a value. Throws InputError for a character that XML cannot carry.
void appendXmlText(std::string& out, std::string_view text);

/// Appends a space and the attribute.
void appendXmlAttribute(std::string& out, std::string_view name, std::string_view value);

}  // namespace weir::report
