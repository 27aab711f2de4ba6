#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/rdf/read.hpp"
#include "engine/rdf/text_input.hpp"

namespace weir {

enum class SyntaxFamily : std::uint8_t { Turtle, Xml, Json };

SyntaxFamily familyOf(RdfSyntax syntax);

/// Tells from the first token, and leaves the cursor where it is. Throws InputError for a format that
/// Weir knows and does not read.
SyntaxFamily recogniseFamily(TextInput& input);

/// Why a text that starts so could not be read in the family, if that is because it is something else. Otherwise empty.
std::string describeOtherFormat(std::string_view start, SyntaxFamily tried, SyntaxFamily recognised);

}  // namespace weir
