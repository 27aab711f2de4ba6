#pragma once

// A session sends batches of entries, each cut into frames that fit a NATS message. It numbers its frames, and sends
// one again until it is acknowledged. So a repeat can be told, and a batch counts whole, at its last frame, or not at
// all.

#include "server/cluster/entry.hpp"

namespace weir::server::cluster {

/// A position in the log, and a digest of all messages up to it.
struct Reading {
  std::uint64_t position = 0;
  std::uint64_t digest = 0;
};

struct Frame {
  static constexpr std::size_t longestHead = 48;

  Session sender{};
  std::uint64_t number = 0;
  bool isLast = false;
  Reading reading;  ///< The sender's, so that nodes which have read different logs find out.
  std::string_view bytes;
};

std::string encode(const Frame& frame);

/// None for a message that is no frame. Throws DamagedError.
std::optional<Frame> frameOf(std::string_view message);

class Frames {
public:
  struct Sender {
    Session session{};
    std::uint64_t frames = 0;
    std::string unfinished;
  };

  /// Takes the log's next frame, and gives the batch that it ends.
  std::optional<std::string> take(const Frame& frame);

  /// No frame of the session counts from now on.
  void close(Session session);

  std::vector<Sender> senders;
  std::vector<Session> closed;  ///< The latest.
};

}  // namespace weir::server::cluster
