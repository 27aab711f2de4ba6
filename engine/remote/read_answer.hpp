#pragma once

// Other servers' answers as rows. Both readers throw InputError, and may run on any thread.

#include "engine/rdf/read.hpp"
#include "engine/remote/answers.hpp"

namespace weir {

RemoteAnswer readDocument(const RemoteRequest& request, std::string bytes, const ReadOptions& options);

/// Reads SPARQL results in JSON or XML, whichever they are.
RemoteAnswer readSolutions(const RemoteRequest& request, std::string bytes, std::string_view charset);

}  // namespace weir
