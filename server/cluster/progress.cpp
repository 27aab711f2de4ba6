#include "server/cluster/progress.hpp"

#include <xxhash.h>

#include "engine/saved/bytes.hpp"

namespace weir {

namespace cluster = server::cluster;

template <>
struct saved::Layout<cluster::Frames::Sender> {
  static void of(auto& io, auto& it) { io(it.session, it.frames, it.unfinished); }
};

template <>
struct saved::Layout<cluster::Roster::Member> {
  static void of(auto& io, auto& it) { io(it.session, it.name, it.answered); }
};

template <>
struct saved::Layout<cluster::Roster::Tenure> {
  static void of(auto& io, auto& it) { io(it.owner, it.since, it.query); }
};

/// All but the tenures.
template <>
struct saved::Layout<cluster::Progress> {
  static void of(auto& io, auto& it) {
    io(it.logId, it.position, it.turn, it.weight, it.digest, it.lastDigest, it.frames.senders, it.frames.closed,
       it.roster.members);
  }
};

namespace server::cluster {

void Progress::pass(std::string_view message) {
  constexpr std::uint64_t weightOfMessage = 2048;  // Fetching a message costs about as much as so many of its bytes.
  ++position;
  weight += weightOfMessage + message.size();
  lastDigest = XXH3_64bits(message.data(), message.size());
  const std::string link = saved::encode(lastDigest);
  digest = XXH3_64bits_withSeed(link.data(), link.size(), digest);
}

bool Progress::endsWith(std::string_view message) const {
  return XXH3_64bits(message.data(), message.size()) == lastDigest;
}

std::string encode(const Progress& progress) {
  saved::ByteWriter out;
  out(progress);
  for (const auto& [share, tenure] : progress.roster.tenures) out(share, tenure);
  return out.take();
}

Progress decodeProgress(std::string_view bytes) {
  Progress progress;
  saved::ByteReader in(bytes);
  in(progress);
  while (!in.atEnd()) {
    ShareId share{};
    in(share);
    in(progress.roster.tenures[share]);
  }
  return progress;
}

Progress progressIn(RecordSource& records) {
  Progress progress;
  records.read(progressShelf, 0, [&](std::uint64_t, const std::string& bytes) {
    progress = decodeProgress(bytes);
    return false;
  });
  return progress;
}

}  // namespace server::cluster
}  // namespace weir
