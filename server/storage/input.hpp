#pragma once

#include <variant>

#include "engine/engine.hpp"
#include "server/routes/idempotency.hpp"
#include "server/storage/registry.hpp"

namespace weir::server {

/// A message, or why there is none. The error waits its turn, behind earlier messages and the idempotency check.
struct Parsed {
  std::shared_ptr<const Message> message;
  std::exception_ptr error;

  /// What it weighs in the engine's queue.
  [[nodiscard]] std::size_t bytes() const {
    if (!message) return 0;
    return sizeof(Message) + message->statements.storageBytes + message->statements.list.size() * sizeof(Statement);
  }
};

/// What came of one message.
using FeedOutcome = std::variant<FeedReceipt, std::exception_ptr>;

/// What sensors and connectors send all the time. Unlike other changes, it is plain data, whose effect follows from the
/// engine's state. So the nodes of a cluster need not take turns to make one.
struct Input {
  std::string stream;
  std::vector<Parsed> messages;
  std::optional<Instant> time;  ///< The messages' `time` parameter.
  std::optional<std::string> idempotencyKey;
  std::optional<Instant> through;  ///< The stream is declared complete so far.
  std::optional<Registry::Update> bookmark;
  bool isOfConnector = false;
};

struct InputOutcome {
  std::vector<FeedOutcome> outcomes;  ///< One for each message.
  bool isRepeat = false;              ///< The outcome is that of an earlier message with the key.
  std::exception_ptr progressError;
};

InputOutcome applyInput(const Input& input, Instant now, Engine& engine, IdempotencyKeys& keys, Registry& registry);

}  // namespace weir::server
