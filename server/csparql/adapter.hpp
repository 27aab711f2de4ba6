#pragma once

// C-SPARQL's REST API, that of rsp-services 0.4.9, as a layer over Weir's own handlers.

#include <nlohmann/json_fwd.hpp>

#include "server/routes/table.hpp"

namespace weir::server::csparql {

Handler listStreams, showStream, createStream, deleteStream, feedStream;
Handler listQueries, showQuery, registerQuery, deleteQuery, actOnQuery;
Handler listObservers, showObserver, deleteObserver;
Handler askKnowledge, changeKnowledge;

/// Its clients want a 200, and one JSON string.
Response message(const std::string& text);

Response document(const nlohmann::ordered_json& json);

/// A call for the same sender, name and id, which says nothing but what is given here. `parameters` are encoded.
Call innerCall(const Call& outer, std::string contentType = {}, std::string body = {},
               std::string_view parameters = {});

/// Runs one of Weir's own handlers, and throws HttpError if that answers with a problem.
Task<Response> forward(Handler& handler, Services& services, Call call);

}  // namespace weir::server::csparql
