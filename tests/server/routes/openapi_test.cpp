#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "server/http/text.hpp"
#include "server/routes/table.hpp"
#include "tests/support/catch.hpp"

namespace weir::server {
namespace {

using Json = nlohmann::json;

/// The role and the names of the query parameters, by method and path.
using Operations = std::map<std::string, std::pair<std::string, std::set<std::string>>>;

Json description() {
  return Json::parse(std::ifstream("client/openapi.json"));
}

const Json& resolved(const Json& api, const Json& part) {
  return part.contains("$ref") ? api.at(Json::json_pointer(part.at("$ref").get<std::string>().substr(1))) : part;
}

Operations described(const Json& api) {
  Operations operations;
  for (const auto& [path, methods] : api.at("paths").items()) {
    for (const auto& [method, operation] : methods.items()) {
      if (method == "parameters") continue;
      auto& [role, names] = operations[std::string(method).append(" ").append(path)];
      role = operation.at("x-role");
      for (const Json& each : operation.value("parameters", Json::array())) {
        if (const Json& parameter = resolved(api, each); parameter.at("in") == "query")
          names.insert(parameter.at("name"));
      }
    }
  }
  return operations;
}

Operations routed() {
  Operations operations;
  for (const Route& route : routeTable()) {
    operations[lowerCase(route.method).append(" ").append(route.path)] = {
        std::string(roleName(route.role)), {route.parameters.begin(), route.parameters.end()}};
  }
  return operations;
}

TEST_CASE("the OpenAPI description has the router's routes, roles and parameters, and no others") {
  Operations left = described(description());
  for (const auto& [name, expected] : routed()) {
    INFO(name);
    const auto found = left.extract(name);
    REQUIRE_FALSE(found.empty());
    CHECK(found.mapped().first == expected.first);
    CHECK(found.mapped().second == expected.second);
  }
  for (const auto& operation : left) FAIL_CHECK("there is no route for " << operation.first);
}

TEST_CASE("the OpenAPI description has the program's version, unique ids and no broken reference") {
  const Json api = description();
  CHECK(api.at("info").at("version") == WEIR_VERSION);
  std::set<std::string> ids;
  const Json leaves = api.flatten();
  for (const auto& [place, value] : leaves.items()) {
    INFO(place);
    if (place.ends_with("/$ref")) CHECK(api.contains(Json::json_pointer(value.get<std::string>().substr(1))));
    if (place.ends_with("/operationId")) CHECK(ids.insert(value).second);
  }
  CHECK(ids.size() == routeTable().size());
}

}  // namespace
}  // namespace weir::server
