// These stay on the event loop, so a busy engine does not make the server look dead.

#include <fmt/core.h>

#include "server/routes/handlers.hpp"

namespace weir::server {
namespace {

Response healthOf(const Services& services, bool mustBeReady) {
  const char* status = "ok";
  const Journal::Health health = services.journal->health();
  if (health == Journal::Health::CannotWrite) status = "cannot write";
  if (health == Journal::Health::NoJetStream) status = "not in cluster";
  if (!services.engine.hasRecovered()) status = "recovering";
  const bool isReady = status == std::string_view("ok");
  return jsonResponse(
      fmt::format(R"({{"status":"{}","live":true,"ready":{},"version":"{}"}})", status, isReady, WEIR_VERSION),
      isReady || !mustBeReady ? Status::Ok : Status::Unavailable);
}

}  // namespace

Task<Response> showHealth(Services& services, Call& /*call*/) {
  co_return healthOf(services, true);
}

Task<Response> showLiveness(Services& services, Call& /*call*/) {
  co_return healthOf(services, false);
}

}  // namespace weir::server
