#pragma once

// A session sends batches of entries, each cut into frames that fit a NATS message. It numbers its frames, and sends
// one again until it is acknowledged. So a repeat can be told, and a batch counts whole, at its last frame, or not at all.

#include "server/cluster/entry.hpp"

namespace weir::server::cluster {

inline constexpr std::size_t longestFrameHead = 24;

std::string makeFrame(Session sender, std::uint64_t number, bool isLast, std::string_view bytes);

class Frames {
public:
  struct Sender {
    Session session{};
    std::uint64_t frames = 0;
    std::string unfinished;
  };

  struct Batch {
    Session sender{};
    std::string bytes;
  };

  /// Takes the log's next message. One that is no frame is passed over, as on every node.
  std::optional<Batch> take(std::string_view message);

  /// No frame of the session counts from now on.
  void close(Session session);

  std::vector<Sender> senders;
  std::vector<Session> closed;  ///< The latest.
};

}  // namespace weir::server::cluster
