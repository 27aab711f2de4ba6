// /kb, the static data.

#include <array>

#include "grammar/input_error.hpp"
#include "server/csparql/adapter.hpp"
#include "server/http/text.hpp"

namespace weir::server::csparql {
namespace {

constexpr auto actions = std::to_array<std::string_view>({"put", "delete", "update"});

std::string required(std::optional<std::string> value, std::string_view name) {
  if (!value) throw InputError("the parameter " + quote(name) + " is missing");
  return *std::move(value);
}

}  // namespace

Task<Response> askKnowledge(Services& services, Call& call) {
  Call inner = innerCall(call, {}, {}, "query=" + percentEncode(required(call.parameters.text("query"), "query")));
  inner.request.headers.push_back({"accept", "application/sparql-results+json, application/rdf+json"});
  return forward(serveSparql, services, std::move(inner));
}

Task<Response> changeKnowledge(Services& services, Call& call) {
  co_await services.workers.enter();
  Parameters form;
  form.add(std::exchange(call.request.body, {}));
  const std::string action = required(form.choice("action", actions), "action");
  if (action == "update") {
    Call inner = innerCall(call, "application/sparql-update", required(form.text("queryBody"), "queryBody"));
    Finishing<Response> updating(forward(serveSparql, services, std::move(inner)));
    co_await updating;
    co_return message("the static data is updated");
  }

  const std::string iri = required(form.iri("iri"), "iri");
  const bool puts = action == "put";
  std::string data = puts ? required(form.text("serialization"), "serialization") : "";
  Call inner = innerCall(call, "text/plain; charset=utf-8", std::move(data), "graph=" + percentEncode(iri));
  Finishing<Response> changing(forward(puts ? replaceGraph : deleteGraph, services, std::move(inner)));
  co_await changing;
  co_return message("the graph " + quote(iri) + (puts ? " is stored" : " is deleted"));
}

}  // namespace weir::server::csparql
