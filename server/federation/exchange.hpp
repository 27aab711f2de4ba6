#pragma once

// The engine's requests as HTTP, and what comes back as its answers.

#include "engine/rdf/read.hpp"
#include "engine/remote/answers.hpp"
#include "server/http/media.hpp"
#include "server/outbound/fetcher.hpp"

namespace weir::server {

/// What a fetch has come to.
struct FetchOutcome {
  Fetched fetched;
  std::exception_ptr error;
};

/// RFC 3987 §3.1.
std::string urlOfIri(std::string_view iri);

ContentType contentTypeOf(const Fetched& fetched);

/// Throws FetchError unless its status tells of success.
void requireSuccess(const Fetched& fetched, bool showsBody = false);

Fetch fetchOf(const RemoteRequest& request);

/// Parses the body, so it is not for the engine's thread or the fetcher's. Of the errors, it throws only Stopping.
RemoteAnswer answerOf(const RemoteRequest& request, FetchOutcome outcome, ReadOptions reading);

}  // namespace weir::server
