#pragma once

#include <array>
#include <memory>
#include <vector>

#include "engine/stream/instant.hpp"
#include "server/connectors/definition.hpp"

namespace weir::server {

enum class ConnectorState { Connecting, Running, Waiting, Retrying, Refused };

/// In the order of the states.
inline constexpr auto connectorStateWords =
    std::to_array<std::string_view>({"connecting", "running", "waiting", "retrying", "refused"});

/// What a connector has done since it started.
struct Activity {
  struct Error {
    Instant time;  ///< Of the last of them.
    std::string message;
    std::uint64_t count = 1;
  };

  ConnectorState state = ConnectorState::Connecting;
  std::string cause;  ///< Why it is not running.
  std::uint64_t messages = 0;
  std::uint64_t elements = 0;
  std::uint64_t late = 0;
  std::uint64_t rejected = 0;
  std::uint64_t delivered = 0;
  std::uint64_t missed = 0;
  std::uint64_t failures = 0;
  std::vector<Error> errors;
};

struct ConnectorStatus : Activity {
  ConnectorKey key;
  std::shared_ptr<const Definition> definition;
  std::string clientId;
  std::optional<std::uint64_t> position;
  std::uint64_t pending = 0;
};

std::string toJson(const ConnectorStatus& status);
std::string toJson(const std::vector<ConnectorStatus>& statuses);

}  // namespace weir::server
