#include <fmt/format.h>

#include "engine/engine_state.hpp"
#include "grammar/iri.hpp"

namespace weir {
namespace {

/// Saving this much takes longer than one more commit.
constexpr std::size_t largeMessageBytes = std::size_t{256} << 10;

void requireNoPublisher(const StreamEntry* entry) {
  if (!entry || !entry->publisher) return;
  throw ConflictError(fmt::format("the stream <{}> is made by the query \"{}\", and clients cannot write to it",
                                  entry->stream.name(), entry->publisher->status.name));
}

}  // namespace

void Engine::State::requireRoomForStreams(std::size_t more) const {
  if (more == 0 || catalog.streams().size() + more <= options.limits.streams) return;
  throw ConflictError(fmt::format("there may be at most {} streams, the setting max-streams; delete one first",
                                  options.limits.streams));
}

StreamEntry& Engine::State::addStream(Stream stream, std::uint64_t number) {
  if (options.records) stream.setArchive(saved::archiveOf(*options.records, number));
  return catalog.add(std::move(stream), number);
}

StreamEntry& Engine::State::changeStream(const std::string& name, Instant now,
                                         const std::function<void(Stream&)>& change) {
  StreamEntry* entry = catalog.findStream(name);
  if (entry) {
    const std::size_t bytesBefore = entry->stream.retainedBytes();
    change(entry->stream);
    const bool isLarge = entry->stream.retainedBytes() >= bytesBefore + largeMessageBytes;
    if (isLarge && entry->exists && options.onLargeMessage) options.onLargeMessage(name);
  } else {
    if (name.empty() || !hasOnlyIriCharacters(name)) {
      throw InputError("the stream name \"" + name +
                       "\" is neither an IRI nor a plain word, so no query could read it");
    }
    requireRoomForStreams(1);
    Stream stream(name, options.streamDefaults, now);
    if (options.records) stream.setArchive(saved::archiveOf(*options.records, streamsCreated + 1));
    change(stream);
    entry = &addStream(std::move(stream), ++streamsCreated);
  }
  entry->exists = true;
  noteMoved(*entry);
  // An element on arrival time need not wait for the next tick to move the streams that are read with its own.
  for (const QueryEntry* reader : entry->readers) {
    for (StreamEntry* input : reader->inputs) followWallClock(*input, now);
  }
  settle();
  if (!options.trimsOnlyAtTicks) trim(*entry);
  return *entry;
}

FeedResult Engine::feed(const std::string& stream, const std::shared_ptr<const Message>& message,
                        const FeedOptions& options, Instant now) {
  requireNoPublisher(state_->catalog.findStream(stream));
  FeedResult result;
  StreamEntry& entry = state_->changeStream(
      stream, now, [&](Stream& target) { result = target.feed(message, options, now, state_->counters); });
  entry.wasFed |= result.elements != 0;
  return result;
}

void Engine::complete(const std::string& stream, Instant through, Instant now) {
  requireNoPublisher(state_->catalog.findStream(stream));
  state_->changeStream(stream, now, [&](Stream& target) { target.declareComplete(through, now); });
}

bool Engine::configureStream(const std::string& stream, const std::function<void(StreamSettings&)>& edit, Instant now) {
  const StreamEntry* entry = state_->catalog.findStream(stream);
  const bool isNew = !entry || !entry->exists;
  if (state_->replication) now = state_->replication->now();
  const StreamEntry& changed = state_->changeStream(stream, now, [&](Stream& target) {
    StreamSettings settings = target.settings();
    edit(settings);
    target.configure(std::move(settings), now);
  });
  if (state_->replication) state_->replication->noteConfigured(changed.stream);
  return isNew;
}

void Engine::removeStream(const std::string& stream) {
  StreamEntry* entry = state_->catalog.findStream(stream);
  state_->catalog.remove(entry ? *entry : state_->catalog.stream(stream));
  if (state_->replication) state_->replication->noteStreamRemoved(stream);
}

StreamStatus Engine::streamStatus(const std::string& stream) const {
  return statusOf(state_->catalog.stream(stream));
}

std::vector<StreamStatus> Engine::streams() const {
  std::vector<StreamStatus> statuses;
  for (const auto& [name, entry] : state_->catalog.streams()) {
    if (entry->exists) statuses.push_back(statusOf(*entry));
  }
  return statuses;
}

std::vector<StampedElement> Engine::elements(const std::string& stream, std::optional<std::uint64_t> after,
                                             std::size_t limit) const {
  const Stream& source = state_->catalog.stream(stream).stream;
  if (after && *after < source.first()) {
    throw GoneError(fmt::format("the stream <{}> no longer retains element {}; it retains those after {}", stream,
                                *after + 1, source.first()));
  }
  std::vector<StampedElement> found;
  for (std::uint64_t at = after.value_or(source.first()); at < source.last() && found.size() < limit; ++at) {
    found.push_back(source.at(at));
  }
  return found;
}

}  // namespace weir
