#include <nlohmann/json.hpp>

#include "server/cluster/view.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {

Task<Response> showCluster(Services& services, Call& /*call*/) {
  using Json = nlohmann::ordered_json;
  co_await services.engine.enter();
  const std::shared_ptr<const ClusterView> cluster = services.journal->cluster();
  Json json;
  json["name"] = cluster ? Json(cluster->name) : Json();
  json["nodes"] = Json::array();
  if (cluster) {
    for (const ClusterView::Node& node : cluster->nodes) {
      Json& item = json["nodes"].emplace_back();
      item["name"] = node.name;
      item["self"] = node.isSelf;
      item["coordinator"] = node.isCoordinator;
      item["queries"] = node.queries;
    }
    json["node"] = cluster->self;
    json["ready"] = cluster->isReady;
    json["position"] = cluster->position;
    json["checkpoint"] = cluster->checkpoint;
  }
  co_return jsonResponse(json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace weir::server
