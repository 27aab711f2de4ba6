// What `weir check` does, for editors.

#include "server/routes/documents.hpp"
#include "server/routes/handlers.hpp"
#include "server/routes/sparql_text.hpp"

namespace weir::server {

Task<Response> checkQuery(Services& services, Call& call) {
  co_await services.workers.enter();
  const ParsedQuery query = takeQuery(call, services.settings);
  Engine& engine = co_await services.engine.enter(Purpose::Answer);
  Verdict verdict{resultKindOf(query.tree), hasWindows(query.tree), query.tree.warnings};
  try {
    verdict.plan = engine.explain(query.tree);
  } catch (const InputError& error) {
    throw withExcerpt(error, query.text);
  }
  co_await services.workers.enter();
  co_return jsonResponse(toJson(verdict));
}

}  // namespace weir::server
