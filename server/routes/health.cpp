#include "server/routes/handlers.hpp"

namespace weir::server {

/// It stays on the event loop, so a busy engine does not make the server look dead.
Task<Response> showHealth(Services& /*services*/, Call& /*call*/) {
  co_return jsonResponse(R"({"status":"ok","version":")" WEIR_VERSION R"("})");
}

}  // namespace weir::server
