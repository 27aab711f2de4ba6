#include "server/routes/scopes.hpp"

namespace weir::server {

std::optional<Scope> scopeOf(const Route& route, const Call& call) {
  using enum Scope::Kind;
  std::string_view path = route.path;
  if (constexpr std::string_view prefix = "/csparql"; path.starts_with(prefix)) path.remove_prefix(prefix.size());
  if (path == "/sparql" || path == "/kb") return Scope{Publishers};
  if (route.method != "GET" || path.ends_with("/input") || path.ends_with("/plan")) return std::nullopt;

  if (path.starts_with("/sources") || path.starts_with("/sinks") || path.starts_with("/queries/{name}/observers")) {
    return Scope{Connectors};
  }
  if (path.starts_with("/queries/")) return Scope{Query, call.name};
  if (path.starts_with("/streams/")) return Scope{Stream, call.name};
  if (path == "/queries" || path == "/streams" || path == "/metrics") return Scope{Overview};
  if (path.starts_with("/graphs") || path == "/cluster") return Scope{Data};
  return std::nullopt;
}

}  // namespace weir::server
