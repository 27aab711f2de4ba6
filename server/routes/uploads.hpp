#pragma once

#include <vector>

#include "engine/rdf/statement.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {

/// Reads the body as one RDF document, or as one for each part of a multipart form.
std::vector<Statements> takeDocuments(Call& call, const Services& services);

/// Whether the Content-Type names a syntax that cannot say which graph a triple is in.
bool declaresOneGraph(const Call& call, const Services& services);

}  // namespace weir::server
