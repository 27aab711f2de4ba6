#include "server/access/gate.hpp"

#include "server/access/admin_token.hpp"
#include "server/access/bearer.hpp"
#include "server/access/refusals.hpp"

namespace weir::server {
namespace {

Tokens configuredTokens(const config::Settings& settings) {
  Tokens tokens;
  for (const std::string& token : settings.adminTokens) tokens.add(digestOf(token), Role::Admin);
  for (const std::string& token : settings.feedTokens) tokens.add(digestOf(token), Role::Feed);
  for (const std::string& token : settings.readTokens) tokens.add(digestOf(token), Role::Read);
  if (settings.tokenFile) tokens.addFile(*settings.tokenFile);
  return tokens;
}

std::optional<Tokens> tokensFor(const config::Settings& settings, bool onLoopback, Log& log, std::ostream& console) {
  if (!settings.hasTokens() && (onLoopback || settings.noAuth)) {
    if (!onLoopback) log.warning("with no-auth, anyone who can reach the port can read and change everything");
    return std::nullopt;
  }
  Tokens tokens = configuredTokens(settings);
  if (onLoopback) {
    if (!tokens.has(Role::Admin)) log.warning("no token has the role admin, so nobody can register a query");
    return tokens;
  }
  if (!settings.tlsCertificate) log.warning("without tls-certificate, tokens cross the network unencrypted");
  if (!tokens.has(Role::Admin)) tokens.add(ownAdminToken(settings, console), Role::Admin);
  return tokens;
}

}  // namespace

Gate::Gate(const config::Settings& settings, bool onLoopback, Log& log, std::ostream& console)
    : sites_(settings, onLoopback), tokens_(tokensFor(settings, onLoopback, log, console)) {}

Admission Gate::admit(Request& request, const Need& need) const {
  const auto token = takeBearerToken(request);
  Admission admission = sites_.admit(request);
  if (admission.answer) return admission;

  if (!tokens_) {
    request.roles.add(Role::Admin);
  } else if (token) {
    request.roles = tokens_->rolesOf(*token);
  }
  if (need.role == Role::Anyone) return admission;
  if (request.roles.empty()) {
    admission.answer = token ? tokenUnknown() : tokenMissing();
  } else if (need.role && !request.roles.allow(*need.role)) {
    admission.answer = roleTooSmall(*need.role, need.action);
  }
  return admission;
}

}  // namespace weir::server
