#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "config/table.hpp"
#include "engine/stream/stream_types.hpp"

namespace weir::server {

using SettingsEdit = std::function<void(StreamSettings&)>;

struct StreamEdit {
  SettingsEdit settings;               ///< Changes only the members that are there, and cannot fail.
  std::optional<std::string> mapping;  ///< As JSON that is yet to be checked. Empty removes it.
};

/// Reads a JSON object of a stream's settings, or nothing at all. Throws InputError.
StreamEdit readStreamEdit(std::string_view text, const config::ValueReaders& readers);

}  // namespace weir::server
