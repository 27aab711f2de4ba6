// The files that are built into the program.

#include <algorithm>

#include "grammar/embedded_file.hpp"
#include "server/routes/handlers.hpp"

namespace weir {

std::span<const EmbeddedFile> clientFiles();

namespace server {
namespace {

std::string_view mediaTypeOf(std::string_view name) {
  if (name.ends_with(".js")) return "text/javascript";
  return name.ends_with(".json") ? "application/json" : "text/plain";
}

}  // namespace

Task<Response> serveFile(Services& /*services*/, Call& call) {
  const std::string_view path = splitTarget(call.request.target).path;
  const auto file = std::ranges::find_if(
      clientFiles(), [&](const EmbeddedFile& each) { return path.substr(1).starts_with(each.name); });
  Response response = makeResponse(Status::Ok, mediaTypeOf(file->name),
                                   std::string(file->bytes));
  if (file->name == "weir.js") response.headers.push_back({"X-TypeScript-Types", "./weir.d.ts"});
  co_return response;
}

}  // namespace server
}  // namespace weir
