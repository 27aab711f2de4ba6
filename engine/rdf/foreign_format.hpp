#pragma once

#include <string_view>

namespace weir {

/// The name of the format that a text starts like, if it is one that Weir knows and does not read. Otherwise empty.
std::string_view foreignFormat(std::string_view start);

}  // namespace weir
