#include "server/connectors/bookmark.hpp"

#include "engine/saved/bytes.hpp"

namespace weir {

template <>
struct saved::Layout<server::Bookmark> {
  static void of(auto& io, auto& it) { io(it.id, it.subject, it.series, it.after); }
};

namespace server {
namespace {

std::string sectionOf(const ConnectorKey& key) {
  return "bookmarks of " + key.section();
}

}  // namespace

std::optional<Bookmark> findBookmark(const Registry& registry, const ConnectorKey& key) {
  const Registry::Text bytes = registry.find(sectionOf(key), key.entry());
  return bytes ? std::optional(saved::decode<Bookmark>(*bytes)) : std::nullopt;
}

void putBookmark(Registry& registry, const ConnectorKey& key, const Bookmark& bookmark) {
  registry.put(sectionOf(key), key.entry(), saved::encode(bookmark));
}

Registry::Update updateOf(const ConnectorKey& key, const Bookmark& bookmark, bool onlyOverOwn) {
  return {sectionOf(key), key.entry(), saved::encode(bookmark), onlyOverOwn ? saved::encode(bookmark.id) : ""};
}

void eraseBookmark(Registry& registry, const ConnectorKey& key) {
  registry.erase(sectionOf(key), key.entry());
}

}  // namespace server
}  // namespace weir
