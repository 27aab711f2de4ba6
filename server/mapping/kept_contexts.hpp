#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "engine/rdf/json/context_map.hpp"

namespace weir::server {

/// The remote contexts that one mapping has fetched. It keeps them, so that its records mean the same as long as it
/// stands, and none is refused because the context's server is down. For any thread.
class KeptContexts : public std::enable_shared_from_this<KeptContexts> {
public:
  /// Takes what `toJson` gave, or nothing.
  explicit KeptContexts(std::string_view json = {});

  /// The server's contexts, with the fetched ones kept here.
  std::shared_ptr<const ContextMap> over(const ContextMap& contexts);

  /// Empty if there are none.
  [[nodiscard]] std::string toJson() const;

private:
  using Context = std::shared_ptr<const jsonld::RemoteContext>;

  Context find(const std::string& url, const ContextMap::Fetch& fetch);

  mutable std::mutex mutex_;
  std::map<std::string, Context> kept_;
};

}  // namespace weir::server
