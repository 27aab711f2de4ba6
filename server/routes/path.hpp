#pragma once

#include <string>
#include <string_view>

#include "config/settings.hpp"

namespace weir::server {

/// A path in the form of the table's, whose second segment is {name}, or under /graphs the start of {path}.
struct Path {
  std::string pattern;
  std::string encodedName;
  std::string encodedId;
  std::string_view prefix;  ///< What stood before the pattern, and belongs before a Location too.
};

Path pathOf(std::string_view target, const config::Settings& settings);

}  // namespace weir::server
