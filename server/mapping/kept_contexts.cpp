#include "server/mapping/kept_contexts.hpp"

#include <nlohmann/json.hpp>

#include "engine/rdf/json/remote_context.hpp"

namespace weir::server {

KeptContexts::KeptContexts(std::string_view json) {
  if (json.empty()) return;
  const nlohmann::json saved = nlohmann::json::parse(json);
  for (const auto& [url, context] : saved.items()) {
    kept_[url] = std::make_shared<const jsonld::RemoteContext>(context.at("url"), context.at("text"));
  }
}

std::shared_ptr<const ContextMap> KeptContexts::over(const ContextMap& contexts) {
  auto map = std::make_shared<ContextMap>(contexts);
  map->fetchOthersWith(
      [self = shared_from_this(), fetch = contexts.fetch()](const std::string& url) { return self->find(url, fetch); });
  return map;
}

KeptContexts::Context KeptContexts::find(const std::string& url, const ContextMap::Fetch& fetch) {
  std::unique_lock lock(mutex_);
  if (const auto found = kept_.find(url); found != kept_.end()) return found->second;
  lock.unlock();
  Context fetched = fetch(url);
  lock.lock();
  return kept_.try_emplace(url, std::move(fetched)).first->second;
}

std::string KeptContexts::toJson() const {
  const std::lock_guard lock(mutex_);
  if (kept_.empty()) return {};
  nlohmann::json saved;
  for (const auto& [url, context] : kept_) {
    const jsonld::OriginPointer origin = context->origin();
    saved[url] = {{"url", origin->url}, {"text", origin->remoteText}};
  }
  return saved.dump();
}

}  // namespace weir::server
