#pragma once

// Tells queries from updates by the word after their BASE and PREFIX lines.

#include <string_view>

namespace weir::syntax {

bool startsQuery(std::string_view word);
bool startsUpdate(std::string_view word);

}  // namespace weir::syntax
