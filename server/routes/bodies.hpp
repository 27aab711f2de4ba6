#pragma once

#include <optional>
#include <string>

#include "config/settings.hpp"
#include "engine/rdf/read.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {

/// The parameter `base`; empty if there is none.
std::string baseOf(const Parameters& parameters);

/// How to read the request's RDF. Throws HttpError for a type that Weir does not read.
ReadOptions readOptionsOf(const Call& call, const Services& services);

/// The same for a message to a stream, which with a mapping may also be CSV or any kind of JSON.
ReadOptions messageOptionsOf(const Call& call, const Services& services, bool hasMapping);

/// The request's JSON as UTF-8, taken out of it.
std::string takeJson(Request& request);

}  // namespace weir::server
