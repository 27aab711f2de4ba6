#include "server/cluster/entry.hpp"

#include <fmt/core.h>

#include <random>

#include "engine/replica/layouts.hpp"
#include "engine/saved/runs.hpp"

namespace weir {

namespace cluster = server::cluster;

template <>
struct saved::Layout<cluster::Join> {
  static void of(auto& io, auto& it) { io(it.name); }
};

template <>
struct saved::Layout<cluster::Leave> {
  static void of(auto& io, auto& it) { io(it.session); }
};

template <>
struct saved::Layout<cluster::Tick> {
  static void of(auto& io, auto& it) { io(it.marks); }
};

template <>
struct saved::Layout<cluster::Sync> {
  static void of(auto& io, auto& it) { io(it.wantsOutput, it.question); }
};

template <>
struct saved::Layout<cluster::Answer> {
  static void of(auto& io, auto& it) { io(it.sync, it.bytes); }
};

template <>
struct saved::Layout<cluster::Output> {
  static void of(auto& io, auto& it) { io(it.through, it.isFull, it.works, it.answers); }
};

template <>
struct saved::Layout<cluster::Hold> {
  static void of(auto& /*io*/, auto& /*it*/) {}
};

template <>
struct saved::Layout<cluster::Floor> {
  static void of(auto& io, auto& it) { io(it.rules); }
};

template <>
struct saved::Layout<server::Registry::Change> {
  static void of(auto& io, auto& it) { io(it.section, it.name, it.text); }
};

template <>
struct saved::Layout<cluster::Release> {
  static void of(auto& io, auto& it) { io(it.recording, it.registry); }
};

template <>
struct saved::Layout<server::Registry::Update> {
  static void of(auto& io, auto& it) { io(it.section, it.name, it.text, it.oldStart); }
};

/// All but its messages.
template <>
struct saved::Layout<server::Input> {
  static void of(auto& io, auto& it) {
    io(it.stream, it.time, it.idempotencyKey, it.through, it.bookmark, it.isOfConnector);
  }
};

namespace server::cluster {
namespace {

/// In pieces, so that a large message is copied no more than it must be.
std::vector<std::string> bodyOf(const Feed& feed) {
  saved::ByteWriter head;
  head(feed.rules, *feed.input, feed.input->messages.size());
  std::vector<std::string> pieces{head.take()};
  for (const Parsed& parsed : feed.input->messages) {
    std::string message = parsed.message ? saved::encodeMessage(*parsed.message) : std::string();
    pieces.push_back(saved::encode(message.size()));
    pieces.push_back(std::move(message));
  }
  return pieces;
}

template <class Kind>
std::vector<std::string> bodyOf(const Kind& content) {
  std::vector<std::string> pieces;
  pieces.push_back(saved::encode(content));
  return pieces;
}

Feed readFeed(std::string_view body, std::shared_ptr<const Input> own) {
  saved::ByteReader in(body);
  Feed feed{{}, std::move(own)};
  in(feed.rules);
  if (feed.input) return feed;
  const auto input = std::make_shared<Input>();
  in(*input);
  input->messages.resize(in.count());
  for (Parsed& parsed : input->messages) {
    std::string bytes;
    in(bytes);
    if (!bytes.empty()) parsed.message = saved::decodeMessage(std::move(bytes));
  }
  feed.input = input;
  return feed;
}

template <std::size_t index = 0>
Entry::Content readContent(std::size_t kind, std::string_view body, const std::shared_ptr<const Input>& own) {
  if constexpr (index == std::variant_size_v<Entry::Content>) {
    throw DamagedError("the cluster's log has an unknown kind of entry");
  } else {
    using Kind = std::variant_alternative_t<index, Entry::Content>;
    if (kind != index) return readContent<index + 1>(kind, body, own);
    if constexpr (std::is_same_v<Kind, Feed>) {
      return readFeed(body, own);
    } else {
      return saved::decode<Kind>(body);
    }
  }
}

}  // namespace

Session newSession() {
  std::random_device random;
  return Session{std::uint64_t{random()} << 32 | random() | 1U};
}

std::string format(Session session) {
  return fmt::format("{:016x}", static_cast<std::uint64_t>(session));
}

void appendTo(std::string& batch, const Entry& entry) {
  const auto body = std::visit([](const auto& content) { return bodyOf(content); }, entry.content);
  std::size_t size = 0;
  for (const std::string& piece : body) size += piece.size();
  saved::ByteWriter head;
  head(entry.content.index(), entry.ticket, entry.time, size);
  batch += head.take();
  batch.reserve(batch.size() + size);
  for (const std::string& piece : body) batch += piece;
}

std::vector<Entry> readBatch(std::string_view batch, Session sender, const OwnInput& ownInput) {
  std::vector<Entry> entries;
  for (saved::ByteReader in(batch); !in.atEnd();) {
    Entry& entry = entries.emplace_back(Entry{sender});
    const std::size_t kind = in.number();
    in(entry.ticket, entry.time);
    entry.content = readContent(kind, in.raw(in.number()), ownInput(entry.ticket));
  }
  return entries;
}

}  // namespace server::cluster
}  // namespace weir
