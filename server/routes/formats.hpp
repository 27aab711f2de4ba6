#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "engine/report/write.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {

/// The format that the parameter `format` names, if there is one. Throws if it is not on offer.
std::optional<Format> namedFormat(const Call& call, std::span<const Format> offered);

/// The named format, or else the one that Accept prefers; the earlier one wins a tie. Throws if there is none.
Format negotiateFormat(const Call& call, std::span<const Format> offered, Delivery delivery);

/// A series of continuous reports in JSON has one on each line, and so is no JSON document.
Response formattedResponse(Format format, Delivery delivery, std::string body);

}  // namespace weir::server
