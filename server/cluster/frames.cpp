#include "server/cluster/frames.hpp"

#include <algorithm>
#include <utility>

#include "engine/saved/bytes.hpp"

namespace weir::server::cluster {
namespace {

constexpr char mark = '\xF5';  // No text starts with it.

}  // namespace

std::string makeFrame(Session sender, std::uint64_t number, bool isLast, std::string_view bytes) {
  saved::ByteWriter out;
  out.reserve(longestFrameHead + bytes.size());
  out.raw({&mark, 1});
  out(sender, number, isLast);
  out.raw(bytes);
  return out.take();
}

std::optional<Frames::Batch> Frames::take(std::string_view message) {
  if (!message.starts_with(mark)) return std::nullopt;
  Session session{};
  std::uint64_t number = 0;
  bool isLast = false;
  saved::ByteReader in(message.substr(1));
  in(session, number, isLast);
  auto sender = std::ranges::find(senders, session, &Sender::session);
  if (sender == senders.end()) {
    if (number != 1 || std::ranges::count(closed, session) != 0) return std::nullopt;
    sender = senders.insert(sender, {session});
  }
  if (number != sender->frames + 1) return std::nullopt;
  ++sender->frames;
  sender->unfinished.append(in.rest());
  if (!isLast) return std::nullopt;
  return Batch{session, std::exchange(sender->unfinished, {})};
}

void Frames::close(Session session) {
  constexpr std::size_t remembered = 64;
  std::erase_if(senders, [&](const Sender& sender) { return sender.session == session; });
  if (std::ranges::count(closed, session) != 0) return;
  closed.push_back(session);
  if (closed.size() > remembered) closed.erase(closed.begin());
}

}  // namespace weir::server::cluster
