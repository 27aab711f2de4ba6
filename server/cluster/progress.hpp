#pragma once

#include "server/cluster/frames.hpp"
#include "server/cluster/roster.hpp"

namespace weir::server::cluster {

/// What the log has made of the cluster itself, up to a position. With the engine's records, it replaces that much of
/// the log.
struct Progress {
  std::string logId;
  std::uint64_t position = 0;
  Turn turn = 0;
  std::uint64_t weight = 0;      ///< Of all messages so far: their bytes, and a little for each.
  std::uint64_t digest = 0;      ///< Of them too.
  std::uint64_t lastDigest = 0;  ///< Of the last alone.
  Frames frames;
  Roster roster;

  /// Counts the log's next message.
  void pass(std::string_view message);
  [[nodiscard]] bool endsWith(std::string_view message) const;
};

inline constexpr Shelf progressShelf{RecordKind::Cluster};

std::string encode(const Progress& progress);

/// Throws DamagedError.
Progress decodeProgress(std::string_view bytes);

/// That of an empty log, if the records have none.
Progress progressIn(RecordSource& records);

}  // namespace weir::server::cluster
