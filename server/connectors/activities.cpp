#include "server/connectors/activities.hpp"

#include "engine/saved/bytes.hpp"

namespace weir {

template <>
struct saved::Layout<server::ConnectorKey> {
  static void of(auto& io, auto& it) { io(it.kind, it.query, it.name); }
};

template <>
struct saved::Layout<server::Activity::Error> {
  static void of(auto& io, auto& it) { io(it.time, it.message, it.count); }
};

template <>
struct saved::Layout<server::Activity> {
  static void of(auto& io, auto& it) {
    io(it.state, it.cause, it.messages, it.elements, it.late, it.rejected, it.delivered, it.missed, it.failures,
       it.errors);
  }
};

namespace server {

std::string encode(const Activities& activities) {
  saved::ByteWriter out;
  for (const auto& [key, activity] : activities) out(key, activity);
  return out.take();
}

Activities decodeActivities(std::string_view bytes) {
  Activities activities;
  for (saved::ByteReader in(bytes); !in.atEnd();) {
    ConnectorKey key;
    in(key);
    in(activities[key]);
  }
  return activities;
}

}  // namespace server
}  // namespace weir
