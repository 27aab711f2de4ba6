// Another server's WebSocket that feeds a stream.

#include <fmt/core.h>

#include "server/connectors/arrivals.hpp"
#include "server/connectors/attempts.hpp"
#include "server/connectors/websocket_client.hpp"
#include "server/http/text.hpp"
#include "server/results/series.hpp"

namespace weir::server {
namespace {

constexpr unsigned switchingProtocols = 101;

/// No stream or query has this series. So one that is made later is followed from its beginning.
constexpr std::string_view notYetMade = "none";

void moveTo(Connector& connector, const SeriesPosition& position) {
  Bookmark bookmark = connector.bookmark();
  if (bookmark.series == position.series && bookmark.after == position.after) return;
  const bool goesOn = bookmark.series == position.series && bookmark.after < position.after;
  const std::uint64_t reached = goesOn ? bookmark.after : 0;
  const bool wasFollowing = !bookmark.series.empty();
  if (wasFollowing && !goesOn && bookmark.series != notYetMade) {
    connector.noteError("the other server's numbers have started again, so it is followed from the oldest that it has");
  }
  if (wasFollowing && reached < position.after) {
    connector.noteError(fmt::format("the other server no longer retains {} to {}", reached + 1, position.after));
    connector.count([&](Activity& activity) { activity.missed += position.after - reached; });
  }
  bookmark.series = position.series;
  bookmark.after = position.after;
  connector.save(bookmark);
}

Numbering open(Connector& connector, WebSocketClient& client) {
  const Bookmark bookmark = connector.bookmark();
  const auto [status, position] = client.shakeHands(formatPosition({bookmark.series, bookmark.after}));
  if (status != switchingProtocols) {
    if (status == static_cast<unsigned>(Status::NotFound) && bookmark.series.empty()) {
      moveTo(connector, {std::string(notYetMade), 0});
    }
    throw std::runtime_error(fmt::format("{} answered the WebSocket handshake with the status {}",
                                         quote(connector.definition().url.shown()), status));
  }
  if (position.empty()) return Numbering::None;
  moveTo(connector, readPosition(position));
  return Numbering::Consecutive;
}

}  // namespace

void receiveFromWebSocket(Connector& connector) {
  WebSocketClient client(connector.definition(), connector.services().settings, connector.caFile(),
                         connector.stopToken());
  const Numbering numbering = open(connector, client);
  connector.setState(ConnectorState::Running);
  while (true) {
    Arrivals arrivals;
    for (std::optional message = client.read(); message;) {
      arrivals.add(*std::move(message));
      message = arrivals.isFull() ? std::nullopt : client.readIfReady();
    }
    feedArrivals(connector, std::move(arrivals), numbering);
  }
}

}  // namespace weir::server
