#include "server/connectors/key.hpp"

#include "server/http/text.hpp"

namespace weir::server {

std::string_view wordFor(ConnectorKind kind) {
  if (kind == ConnectorKind::Source) return "source";
  return kind == ConnectorKind::Sink ? "sink" : "observer";
}

ConnectorKey ConnectorKey::ofEntry(ConnectorKind kind, const std::string& entry) {
  if (kind != ConnectorKind::Observer) return {kind, {}, entry};
  const std::size_t space = entry.find(' ');
  return {kind, entry.substr(space + 1), entry.substr(0, space)};
}

std::string ConnectorKey::section() const {
  return std::string(wordFor(kind)) + 's';
}

std::string ConnectorKey::entry() const {
  return kind == ConnectorKind::Observer ? name + ' ' + query : name;
}

std::string ConnectorKey::describe() const {
  const std::string own = std::string(wordFor(kind)) + ' ' + quote(name);
  return kind == ConnectorKind::Observer ? own + " of query " + quote(query) : own;
}

}  // namespace weir::server
