#pragma once

#include <chrono>
#include <deque>
#include <ostream>
#include <string>
#include <string_view>

#include "tests/benchmark/load/sockets.hpp"

namespace weir::benchmark {

using Seconds = std::chrono::duration<double>;

/// Posts the text in pieces to the servers in turn, each piece when the one before has been answered.
Seconds post(std::deque<LocalServer>& servers, const std::string& target, std::string_view text, std::size_t pieceSize);

/// Sends each element as a WebSocket message, as fast as the server takes them.
Seconds send(LocalServer& server, const std::string& target, std::string_view text, std::size_t messagesPerWrite);

/// Sends `rate` elements a second to `input`, without waiting for the message that each must cause on `output`. Returns
/// the 99th percentile of their delays. If the targets are equal, one connection is both.
Seconds measureDelay(LocalServer& server, const std::string& input, const std::string& output, std::string_view text,
                     std::size_t rate);

/// Opens the subscriptions and prints `ready`. Then prints each of the first `reports` messages, once it has come to
/// all of them alike.
void subscribe(LocalServer& server, const std::string& target, std::size_t subscribers, std::size_t reports,
               std::ostream& out);

}  // namespace weir::benchmark
