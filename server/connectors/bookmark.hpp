#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "server/connectors/key.hpp"
#include "server/storage/registry.hpp"

namespace weir::server {

/// How far a connector has come. It passes to a new definition of the same subject.
struct Bookmark {
  std::string id;       ///< Random, so that a connector can tell whether the saved one is still its own.
  std::string subject;  ///< A source's peer, or the query of a sink or observer.
  std::string
      series;  ///< Which numbering `after` belongs to. For an MQTT source, the filter that it has subscribed to.
  std::uint64_t after = 0;

  bool operator==(const Bookmark&) const = default;
};

std::optional<Bookmark> findBookmark(const Registry& registry, const ConnectorKey& key);
void putBookmark(Registry& registry, const ConnectorKey& key, const Bookmark& bookmark);

/// With `onlyOverOwn`, it is put only where the saved one has its id.
Registry::Update updateOf(const ConnectorKey& key, const Bookmark& bookmark, bool onlyOverOwn);

void eraseBookmark(Registry& registry, const ConnectorKey& key);

}  // namespace weir::server
