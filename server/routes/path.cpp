#include "server/routes/path.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "server/http/text.hpp"
#include "server/routes/table.hpp"

namespace weir::server {
namespace {

constexpr std::string_view ofCsparql = "/csparql";
constexpr std::string_view ofWeir = "/weir";

Path plainPath(std::string_view text) {
  constexpr std::string_view graphs = "/graphs/";
  if (text.starts_with("/health/")) return {std::string(text)};
  if (text.starts_with(graphs) && text != graphs) return {"/graphs/{path}", std::string(text.substr(graphs.size()))};
  std::vector<std::string_view> segments = split(text, '/');
  Path path;
  if (segments.size() > 2 && !segments[2].empty()) path.encodedName = std::exchange(segments[2], "{name}");
  if (segments.size() > 4 && segments[3] == "observers") path.encodedId = std::exchange(segments[4], "{id}");
  path.pattern = fmt::to_string(fmt::join(segments, "/"));
  return path;
}

Path csparqlPath(std::string_view text) {
  Path path = plainPath(text);
  path.pattern.insert(0, ofCsparql);
  return path;
}

}  // namespace

Path pathOf(std::string_view target, const config::Settings& settings) {
  std::string_view text = splitTarget(target).path;
  if (text.size() > 1 && text.ends_with('/')) text.remove_suffix(1);
  if (text.starts_with("/csparql/")) return csparqlPath(text.substr(ofCsparql.size()));
  if (text.starts_with("/weir/streams") || text.starts_with("/weir/queries")) {
    Path path = plainPath(text.substr(ofWeir.size()));
    path.prefix = ofWeir;
    return path;
  }
  if (settings.api == "csparql") {
    Path path = csparqlPath(text);
    if (std::ranges::count(routeTable(), path.pattern, &Route::path) != 0) return path;
  }
  return plainPath(text);
}

}  // namespace weir::server
