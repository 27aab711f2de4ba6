#include "server/cluster/frames.hpp"

#include <algorithm>
#include <utility>

#include "engine/saved/bytes.hpp"

namespace weir::server::cluster {
namespace {

constexpr char mark = '\xF5';  // No text starts with it.

}  // namespace

std::string encode(const Frame& frame) {
  saved::ByteWriter out;
  out.reserve(Frame::longestHead + frame.bytes.size());
  out.raw({&mark, 1});
  out(frame.sender, frame.number, frame.isLast, frame.reading.position, frame.reading.digest);
  out.raw(frame.bytes);
  return out.take();
}

std::optional<Frame> frameOf(std::string_view message) {
  if (!message.starts_with(mark)) return std::nullopt;
  Frame frame;
  saved::ByteReader in(message.substr(1));
  in(frame.sender, frame.number, frame.isLast, frame.reading.position, frame.reading.digest);
  frame.bytes = in.rest();
  return frame;
}

std::optional<std::string> Frames::take(const Frame& frame) {
  auto sender = std::ranges::find(senders, frame.sender, &Sender::session);
  if (sender == senders.end()) {
    if (frame.number != 1 || std::ranges::count(closed, frame.sender) != 0) return std::nullopt;
    sender = senders.insert(sender, {frame.sender});
  }
  if (frame.number != sender->frames + 1) return std::nullopt;
  ++sender->frames;
  sender->unfinished.append(frame.bytes);
  if (!frame.isLast) return std::nullopt;
  return std::exchange(sender->unfinished, {});
}

void Frames::close(Session session) {
  constexpr std::size_t remembered = 64;
  std::erase_if(senders, [&](const Sender& sender) { return sender.session == session; });
  if (std::ranges::count(closed, session) != 0) return;
  closed.push_back(session);
  if (closed.size() > remembered) closed.erase(closed.begin());
}

}  // namespace weir::server::cluster
