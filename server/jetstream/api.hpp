#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <optional>

#include "server/jetstream/jetstream.hpp"
#include "server/jetstream/link.hpp"

namespace weir::server::nats {

/// JetStream's numbers for the errors that are handled.
enum class ErrorCode {
  NoPeers = 10005,
  Unavailable = 10008,
  InsufficientResources = 10023,
  NoMessage = 10037,
  AccountWithoutJetStream = 10039,
  StorageExceeded = 10047,
  AccountLimits = 10002,
  SequenceNotFound = 10043,
  NotDeleted = 10057,
  NameInUse = 10058,
  NoStream = 10059,
  WrongLastSequence = 10071,
  ReplicasNeedCluster = 10074,
  NotEnabled = 10076,
};

/// JetStream has answered with an error.
class Refusal : public JetStreamError {
public:
  Refusal(ErrorCode code, const std::string& message) : JetStreamError(message), code_(code) {}
  [[nodiscard]] ErrorCode code() const { return code_; }

private:
  ErrorCode code_;
};

/// No server has answered, or none that leads the stream.
class NoAnswer : public JetStreamError {
public:
  using JetStreamError::JetStreamError;
};

struct Stream {
  std::string name;
  std::string subject;
};

/// The end of the time for a call that starts now.
Clock::time_point callDeadline();

/// The message in an answer to STREAM.MSG.GET. None if the answer has none.
std::optional<JetStream::Value> storedMessageIn(const nlohmann::json& answer);

/// What a stream holds, from the answer to STREAM.INFO.
JetStream::Extent extentIn(const nlohmann::json& info);

/// Whether the stream with this configuration is replicated by servers older than 2.10. A replica of 2.9.10 that
/// restarts replays each purge as one of all that the stream then held. And a leader that was frozen may keep
/// messages that the others never took.
bool hasFragileReplicas(const nlohmann::json& configuration);

/// JetStream's requests, which are JSON over core NATS. Only a stream's leader answers them.
class Api {
public:
  explicit Api(Link& link) : link_(link) {}

  /// Returns the message's sequence number. `expected` is that of the subject's last message.
  std::uint64_t publish(const Stream& stream, const std::string& subject, std::string_view bytes,
                        std::optional<std::uint64_t> expected = {}, Clock::time_point deadline = callDeadline());

  std::optional<JetStream::Value> message(const Stream& stream, const nlohmann::json& which,
                                          Clock::time_point deadline = callDeadline());
  void purge(const Stream& stream, std::uint64_t end, Clock::time_point deadline);

  /// A message that is gone already is no error.
  void remove(const Stream& stream, std::uint64_t sequence, Clock::time_point deadline = callDeadline());
  void startRemoving(const Stream& stream, std::uint64_t sequence);
  void removeLast(const Stream& stream, const std::string& subject, Clock::time_point deadline = callDeadline());

  nlohmann::json info(const Stream& stream, Clock::time_point deadline = callDeadline());
  void create(const Stream& stream, const nlohmann::json& configuration, Clock::time_point deadline);

private:
  nlohmann::json manage(std::string_view verb, const Stream& stream, std::string_view body, Clock::time_point deadline);
  nlohmann::json request(const Stream& stream, const Message& question, Clock::time_point deadline);

  Link& link_;
};

}  // namespace weir::server::nats
