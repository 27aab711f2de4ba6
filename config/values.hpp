#pragma once

// Readers of settings' values. Each throws SettingError with the cause; the loader adds the place.

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

#include "config/settings.hpp"

namespace weir::config {

std::size_t readCount(std::string_view text, std::size_t least, std::size_t most);

/// Bytes, with an optional unit: kB, MB and GB count in thousands; KiB, MiB, GiB, K, M and G in 1,024s.
std::size_t readSize(std::string_view text, std::size_t least, std::size_t most);

/// In the largest binary unit that divides it.
std::string formatSize(std::size_t bytes);

bool readBoolean(std::string_view text);
std::string readChoice(std::string_view text, std::initializer_list<std::string_view> choices);
Address readAddress(std::string_view text);

/// URL=FILE, split at the last `=`, since a URL's query may have some.
ContextFile readContextFile(std::string_view text);

}  // namespace weir::config
