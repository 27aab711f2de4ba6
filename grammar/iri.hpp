#pragma once

#include <string>
#include <string_view>

namespace weir {

/// Whether the reference starts with a scheme.
bool isAbsoluteIri(std::string_view reference);

/// Whether the text has none of the characters that IRIREF excludes: controls, space and <>"{}|^`\ .
bool hasOnlyIriCharacters(std::string_view text);

/// RFC 3986 §5.2. An absolute reference, or any reference when the base is empty, stays as written.
std::string resolveIri(std::string_view base, std::string_view reference);

}  // namespace weir
