#pragma once

#include <functional>
#include <string_view>

#include "engine/rdf/text_input.hpp"

namespace weir {

/// Hands over JSON as it arrives, in texts of whole top-level documents, each with the place where it starts. What is
/// cut short or evidently malformed is handed over too, for the parser to find its fault. Throws what the input throws.
void splitJson(TextInput& input, const std::function<void(std::string_view, Position)>& sink);

}  // namespace weir
