#include "server/cluster/checkpoints.hpp"

#include <fmt/core.h>

#include "engine/replica/kept_records.hpp"
#include "server/cluster/progress.hpp"
#include "server/runtime/clock.hpp"
#include "server/runtime/log.hpp"
#include "server/runtime/task.hpp"
#include "server/storage/database.hpp"

namespace weir {
namespace {

constexpr const char* key = "checkpoint";

/// Each piece starts with the number of the one before, so that this stays small.
struct Listing {
  std::string logId;
  std::uint64_t position = 0;
  std::uint64_t weight = 0;
  std::uint64_t bytes = 0;
  std::uint64_t firstPiece = 0;
  std::uint64_t lastPiece = 0;
};

}  // namespace

template <>
struct saved::Layout<Listing> {
  static void of(auto& io, auto& it) { io(it.logId, it.position, it.weight, it.bytes, it.firstPiece, it.lastPiece); }
};

namespace server::cluster {
namespace {

constexpr std::size_t pieceHead = 16;

/// Each record is cut into pieces or packed with others. A piece says whether it starts with a record, so that the
/// chain can be read from its end.
class Upload {
public:
  Upload(JetStream& jetStream, Listing& listing) : jetStream_(jetStream), listing_(listing) {}

  void add(const RecordEdit& record) {
    group_ += saved::encode(record);
    if (group_.size() >= jetStream_.largestMessage()) flush();
  }

  void flush() {
    for (std::string_view rest = group_; !rest.empty();) {
      const std::string_view part = rest.substr(0, jetStream_.largestMessage() - pieceHead);
      saved::ByteWriter piece;
      piece(listing_.lastPiece, rest.size() == group_.size());
      piece.raw(part);
      listing_.lastPiece = jetStream_.addPiece(piece.take());
      if (listing_.firstPiece == 0) listing_.firstPiece = listing_.lastPiece;
      rest.remove_prefix(part.size());
    }
    listing_.bytes += std::exchange(group_, {}).size();
  }

private:
  JetStream& jetStream_;
  Listing& listing_;
  std::string group_;
};

Listing listingIn(const std::optional<JetStream::Value>& value, const std::string& logId) {
  const Listing listing = value ? saved::decode<Listing>(value->bytes) : Listing();
  return listing.logId == logId ? listing : Listing();
}

}  // namespace

bool makeFirstCheckpoint(JetStream& jetStream, const std::string& logId,
                         const std::optional<std::filesystem::path>& database) {
  const std::optional<JetStream::Value> value = jetStream.get(key);
  if (!listingIn(value, logId).logId.empty() || jetStream.extent().last != 0) return false;
  Listing first{logId};
  Upload upload(jetStream, first);
  if (database) {
    Database single(*database, Database::Open::Existing);
    single.readAll([&](Shelf shelf, std::uint64_t number, std::string_view bytes) {
      upload.add({shelf, number, number, std::string(bytes)});
    });
    for (const RecordEdit& record : madeOf(Replica::recordsToAdopt(single, wallClock()))) upload.add(record);
  }
  upload.add({progressShelf, 0, 0, encode(Progress{logId})});
  upload.flush();
  return jetStream.replace(key, saved::encode(first), value ? value->revision : 0).has_value();
}

void fetchCheckpoint(JetStream& jetStream, const std::string& logId, const std::function<void(Edits)>& commit) {
  const Listing listing = listingIn(jetStream.get(key), logId);
  if (listing.logId.empty()) throw JetStreamError("the cluster's bucket names no checkpoint for its log");
  Edits last;
  std::vector<std::string> parts;
  for (std::uint64_t number = listing.lastPiece; number != 0;) {
    const std::optional<std::string> piece = jetStream.piece(number);
    if (!piece) throw JetStreamError("a piece of the checkpoint is missing");
    saved::ByteReader head(*piece);
    bool startsGroup = false;
    head(number, startsGroup);
    parts.emplace_back(head.rest());
    if (!startsGroup) continue;

    std::string group;
    for (; !parts.empty(); parts.pop_back()) group += parts.back();
    Edits edits;
    for (saved::ByteReader in(group); !in.atEnd();) {
      RecordEdit record;
      in(record);
      (record.shelf == progressShelf ? last : edits)
          .put(record.shelf, record.first, std::move(record.bytes).value_or(""));
    }
    commit(std::move(edits));
  }
  commit(std::move(last));
}

Checkpointer::Checkpointer(JetStream& jetStream, Options options, Log& log)
    : jetStream_(jetStream),
      options_(std::move(options)),
      log_(log),
      thread_([this](const std::stop_token& stop) { work(stop); }) {}

void Checkpointer::note(bool isCoordinator, std::uint64_t weight, std::uint64_t needed) {
  isCoordinator_ = isCoordinator;
  weight_ = weight;
  needed_ = needed;
}

void Checkpointer::work(const std::stop_token& stop) {
  while (pause(stop, std::chrono::milliseconds(500))) {
    try {
      round(stop);
    } catch (const Stopping&) {
      return;
    } catch (const std::exception& error) {
      log_.repeatedWarning("making a checkpoint", error.what());
    }
  }
}

void Checkpointer::round(const std::stop_token& stop) {
  const std::optional<JetStream::Value> value = jetStream_.get(key);
  const Listing last = listingIn(value, options_.logId);
  position_ = last.position;
  if (watch_.isAnyCatchingUp(jetStream_) || !isCoordinator_) return;
  if (const std::uint64_t unneeded = std::min(last.position, needed_.load()); unneeded > purged_) {
    jetStream_.purgeBefore(unneeded);  // A node checks its cache against the last message that it has read.
    purged_ = unneeded;
  }
  // So checkpoints add at most half to what is written.
  if (weight_ < last.weight + std::max(options_.interval, 2 * last.bytes)) return;

  Listing next{options_.logId};
  Upload upload(jetStream_, next);
  Database(options_.database, Database::Open::Existing)
      .readAll([&](Shelf shelf, std::uint64_t number, std::string_view bytes) {
        if (stop.stop_requested()) throw Stopping();
        upload.add({shelf, number, number, std::string(bytes)});
        if (shelf != progressShelf) return;
        const Progress progress = decodeProgress(bytes);
        next.position = progress.position;
        next.weight = progress.weight;
      });
  upload.flush();
  if (next.position <= last.position || !jetStream_.replace(key, saved::encode(next), value ? value->revision : 0))
    return;
  log_.debug(fmt::format("a checkpoint of {} bytes stands for the log through {}", next.bytes, next.position));
  if (last.firstPiece != 0) jetStream_.purgePiecesBefore(last.firstPiece);  // A node may be fetching that one.
}

}  // namespace server::cluster
}  // namespace weir
