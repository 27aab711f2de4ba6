#pragma once

#include <string>
#include <vector>

#include "server/connectors/connector.hpp"

namespace weir::server {

/// Messages that a source has read, and feeds with one commit.
struct Arrivals {
  static constexpr std::size_t mostMessages = 2048;
  static constexpr std::size_t mostBytes = std::size_t{4} << 20;

  std::vector<std::string> messages;
  std::vector<std::string> topics;  ///< One for each message, or none.
  std::size_t bytes = 0;

  void add(std::string message) { bytes += messages.emplace_back(std::move(message)).size(); }
  [[nodiscard]] bool isFull() const { return messages.size() >= mostMessages || bytes >= mostBytes; }
};

/// Whether a source's bookmark moves on by one with each message, in that message's commit.
enum class Numbering { None, Consecutive };

/// Returns when each message is saved, or has been noted as bad. It waits while the server can take none.
void feedArrivals(Connector& connector, Arrivals arrivals, Numbering numbering);

}  // namespace weir::server
