#include "server/jetstream/handles.hpp"

#include "server/jetstream/jetstream.hpp"

namespace weir::server::nats {

std::string causeOf(natsStatus status) {
  natsStatus last = NATS_OK;
  const char* details = nats_GetLastError(&last);
  if (last != status || details == nullptr) return natsStatus_GetText(status);
  // The text starts with a place in the library's source, as in "(conn.c:123): ".
  const std::string_view text = details;
  const std::size_t end = text.find("): ");
  return std::string(end == std::string_view::npos ? text : text.substr(end + 3));
}

void check(natsStatus status) {
  if (status == NATS_OK) return;
  if (status == NATS_CONNECTION_CLOSED) throw JetStreamError("the connection to NATS is lost");
  throw JetStreamError("the connection to NATS has failed: " + causeOf(status));
}

}  // namespace weir::server::nats
