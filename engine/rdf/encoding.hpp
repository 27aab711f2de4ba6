#pragma once

#include <string>
#include <string_view>

namespace weir {

/// Text as people save it, as valid UTF-8 without a byte order mark. `charset` is the declared encoding, if any.
/// Throws InputError at the first bytes that are not valid in the encoding.
std::string decodeText(std::string bytes, std::string_view charset = {});

}  // namespace weir
