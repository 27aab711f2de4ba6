// The files that are built into the program.

#include <algorithm>

#include "grammar/embedded_file.hpp"
#include "server/routes/handlers.hpp"

namespace weir {

std::span<const EmbeddedFile> clientFiles();

namespace server {
namespace {

/// Even a slip in the console could run no script of the data's, and reach no other server. The editor needs inline
/// styles and images.
constexpr const char* policyOfConsole =
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "frame-ancestors 'none'";

std::string_view mediaTypeOf(std::string_view name) {
  if (name.ends_with(".html")) return "text/html";
  if (name.ends_with(".css")) return "text/css";
  if (name.ends_with(".js")) return "text/javascript";
  if (name.ends_with(".svg")) return "image/svg+xml";
  return name.ends_with(".json") ? "application/json" : "text/plain";
}

}  // namespace

Task<Response> serveFile(Services& /*services*/, Call& call) {
  std::string_view name = splitTarget(call.request.target).path.substr(1);
  name = name.substr(0, name.find('/'));
  const auto file = std::ranges::find(clientFiles(), name.empty() ? "index.html" : name, &EmbeddedFile::name);
  Response response = makeResponse(Status::Ok, mediaTypeOf(file->name), std::string(file->bytes));
  response.headers.push_back({"Cache-Control", "no-cache"});
  if (name.empty()) response.headers.push_back({"Content-Security-Policy", policyOfConsole});
  if (name == "weir.js") response.headers.push_back({"X-TypeScript-Types", "./weir.d.ts"});
  co_return response;
}

}  // namespace server
}  // namespace weir
