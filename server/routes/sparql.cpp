// The query operation of the SPARQL 1.1 Protocol.

#include "server/routes/bodies.hpp"
#include "server/routes/formats.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {
namespace {

/// Ignoring these would answer on other data than was asked for.
void refuseDatasetParameters(const Parameters& parameters) {
  for (const char* name : {"default-graph-uri", "named-graph-uri"}) {
    if (!parameters.has(name)) continue;
    throw InputError(std::string("the parameter '") + name + "' is not supported yet; use FROM or FROM NAMED");
  }
}

Report answerWith(Engine& engine, const ParsedQuery& query) {
  try {
    return engine.answer(query.tree, wallClock());
  } catch (const InputError& error) {
    throw withExcerpt(error, query.text);
  }
}

}  // namespace

Task<Response> answerQuery(Services& services, Call& call) {
  co_await services.workers.enter();
  const ParsedQuery query = takeQuery(call, services.settings);
  refuseDatasetParameters(call.parameters);
  const auto offered = formatsFor(resultKindOf(query.tree), Delivery::OneShot);
  const Format format = negotiateFormat(call, offered, Delivery::OneShot);

  Engine& engine = co_await services.engine.enter();
  const Report answer = answerWith(engine, query);

  co_await services.workers.enter();
  std::string body;
  writeAnswer(body, answer, format);
  co_return formattedResponse(format, Delivery::OneShot, std::move(body));
}

}  // namespace weir::server
