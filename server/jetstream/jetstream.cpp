#include "server/jetstream/jetstream.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/access_values.hpp"
#include "server/jetstream/log_reader.hpp"
#include "server/jetstream/trimmer.hpp"

namespace weir::server {
namespace {

constexpr std::size_t roomForHeaders = 512;
constexpr std::size_t largestUsedPayload = std::size_t{8} << 20;  // A message must travel well within a call's time.

std::size_t largestWithin(std::size_t maxPayload) {
  const std::size_t payload = std::min(maxPayload, largestUsedPayload);
  return (payload - std::min(payload / 2, roomForHeaders)) / 4 * 3;  // A leader returns a message in base64.
}

}  // namespace

struct JetStream::State {
  State(const config::Settings& settings, Log& log)
      : names(settings.clusterName), link(settings, log), stores(link, names, settings.natsReplicas, log) {}

  std::uint64_t publish(const nats::Stream& stream, const std::string& subject, std::string_view bytes,
                        std::optional<std::uint64_t> expected = {}) {
    if (const std::size_t largest = largestWithin(link.maxPayload()); bytes.size() > largest) {
      throw JetStreamError(fmt::format("a message of {} bytes is over the {} that the max_payload of NATS allows",
                                       bytes.size(), largest));
    }
    return api.publish(stream, subject, bytes, expected);
  }

  [[nodiscard]] std::string subjectOf(const std::string& key) const {
    if (!config::isAlphanumericOr("-_.", key) || ('.' + key + '.').find("..") != std::string::npos) {
      throw JetStreamError(fmt::format("'{}' cannot be a key in JetStream", key));
    }
    return names.leases.subject + key;
  }

  nats::Names names;
  nats::Link link;
  nats::Api api{link};
  nats::Stores stores;
  nats::LogReader reader{link, names};
  nats::Trimmer logTrimmer{link, names.log};
  nats::Trimmer pieceTrimmer{link, names.checkpoints};
};

JetStream::JetStream(const config::Settings& settings, Log& log) : state_(std::make_unique<State>(settings, log)) {}

JetStream::~JetStream() = default;

std::string JetStream::open() {
  state_->link.start();
  const nats::OpenedLog log = state_->stores.open();
  state_->reader.follow(log);
  return log.id;
}

bool JetStream::isConnected() const {
  return state_->link.isConnected();
}

std::size_t JetStream::largestMessage() const {
  return largestWithin(state_->link.maxPayload());
}

std::uint64_t JetStream::append(std::string_view bytes) {
  const std::uint64_t sequence = state_->publish(state_->names.log, state_->names.log.subject, bytes);
  state_->reader.exists(sequence);
  return sequence;
}

std::optional<std::string> JetStream::read(std::uint64_t sequence, std::chrono::milliseconds patience) {
  return state_->reader.read(sequence, patience);
}

JetStream::Extent JetStream::extent() {
  const Extent extent = nats::extentIn(state_->api.info(state_->names.log));
  state_->reader.exists(extent.last);
  return extent;
}

void JetStream::purgeBefore(std::uint64_t sequence) {
  state_->logTrimmer.dropBefore(sequence);
}

std::optional<JetStream::Value> JetStream::get(const std::string& key) {
  return state_->api.message(state_->names.leases, {{"last_by_subj", state_->subjectOf(key)}});
}

std::optional<std::uint64_t> JetStream::replace(const std::string& key, std::string_view bytes,
                                                std::uint64_t revision) {
  try {
    return state_->publish(state_->names.leases, state_->subjectOf(key), bytes, revision);
  } catch (const nats::Refusal& refusal) {
    if (refusal.code() != nats::ErrorCode::WrongLastSequence) throw;
    return std::nullopt;
  }
}

void JetStream::erase(const std::string& key) {
  state_->api.removeLast(state_->names.leases, state_->subjectOf(key));
}

std::uint64_t JetStream::addPiece(std::string_view bytes) {
  return state_->publish(state_->names.checkpoints, state_->names.checkpoints.subject, bytes);
}

std::optional<std::string> JetStream::piece(std::uint64_t number) {
  if (number == 0) return std::nullopt;
  auto stored = state_->api.message(state_->names.checkpoints, {{"seq", number}});
  return stored ? std::optional(std::move(stored->bytes)) : std::nullopt;
}

void JetStream::purgePiecesBefore(std::uint64_t number) {
  state_->pieceTrimmer.dropBefore(number);
}

}  // namespace weir::server
