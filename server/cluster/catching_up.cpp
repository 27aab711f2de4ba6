#include "server/cluster/catching_up.hpp"

#include <utility>

namespace weir::server::cluster {
namespace {

using namespace std::chrono_literals;

constexpr const char* key = "catching-up";
constexpr auto interval = 500ms;
constexpr auto longestSilence = 3s;
constexpr auto longestCatchingUp = 30min;

std::uint64_t revisionIn(JetStream& jetStream) {
  return jetStream.get(key).value_or(JetStream::Value()).revision;
}

/// If it fails, the node's own attempts say why.
bool trySaying(JetStream& jetStream) {
  try {
    return jetStream.isConnected() && jetStream.replace(key, "1", revisionIn(jetStream));
  } catch (const JetStreamError&) {
    return false;
  }
}

}  // namespace

CatchingUp::CatchingUp(JetStream& jetStream)
    : thread_([&jetStream](const std::stop_token& stop) {
        while (pause(stop, interval)) trySaying(jetStream);
      }) {}

bool CatchUpWatch::isAnyCatchingUp(JetStream& jetStream) {
  const std::uint64_t revision = revisionIn(jetStream);
  const Steady::time_point now = Steady::now();
  if (std::exchange(revision_, revision) != revision) lastHeard_ = now;
  const bool isHeard = revision != 0 && now - lastHeard_ < longestSilence;
  if (!isHeard) lastQuiet_ = now;
  return isHeard && now - lastQuiet_ < longestCatchingUp;
}

}  // namespace weir::server::cluster
