#pragma once

#include <functional>
#include <string_view>

#include "config/table.hpp"
#include "engine/stream/stream_types.hpp"

namespace weir::server {

using StreamEdit = std::function<void(StreamSettings&)>;

/// Reads a JSON object of a stream's settings, or nothing at all. The edit changes only the members that are there,
/// and cannot fail. Throws InputError.
StreamEdit readStreamEdit(std::string_view text, const config::ValueReaders& readers);

}  // namespace weir::server
