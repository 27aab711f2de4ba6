#include "engine/rdf/json/context_map.hpp"

#include <utility>

#include "engine/rdf/json/remote_context.hpp"

namespace weir {
namespace {

std::string_view withoutFragment(std::string_view url) {
  return url.substr(0, url.find('#'));
}

}  // namespace

void ContextMap::add(std::string_view url, std::string bytes) {
  const std::string key(withoutFragment(url));
  contexts_[key] = std::make_shared<const jsonld::RemoteContext>(key, std::move(bytes));
}

void ContextMap::addChecked(std::string_view url, std::string bytes) {
  add(url, std::move(bytes));
  find(url)->origin();
}

const jsonld::RemoteContext* ContextMap::find(std::string_view url) const {
  const auto found = contexts_.find(withoutFragment(url));
  return found == contexts_.end() ? nullptr : found->second.get();
}

}  // namespace weir
