#include "server/net/websocket_handshake.hpp"

#include <algorithm>

#include "server/http/problem.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

/// 16 bytes in base64.
constexpr std::size_t keyLength = 24;

Response lacking(std::string_view header, Status status = Status::BadRequest) {
  return problemResponse({status, "a WebSocket handshake needs the header " + std::string(header)});
}

}  // namespace

std::optional<Response> refusalOfHandshake(const Request& upgrade) {
  if (!upgrade.header("host")) return lacking("Host");
  const std::string connection = lowerCase(upgrade.header("connection").value_or(""));
  if (std::ranges::none_of(split(connection, ','), [](std::string_view each) { return trimmed(each) == "upgrade"; })) {
    return lacking("'Connection: Upgrade'");
  }
  if (upgrade.header("sec-websocket-key").value_or("").size() != keyLength) {
    return lacking("Sec-WebSocket-Key, with 16 bytes in base64");
  }
  if (upgrade.header("sec-websocket-version") == "13") return std::nullopt;
  Response response = lacking("'Sec-WebSocket-Version: 13'", Status::UpgradeRequired);
  response.headers.push_back({"Upgrade", "websocket"});
  response.headers.push_back({"Sec-WebSocket-Version", "13"});
  return response;
}

}  // namespace weir::server
