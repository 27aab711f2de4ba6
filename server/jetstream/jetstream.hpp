#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "config/settings.hpp"

namespace weir::server {

class Log;

/// JetStream has not answered, or has refused. A write may have been made all the same.
class JetStreamError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A cluster's three stores in JetStream: its log, its key-value bucket and its checkpoints.
///
/// Any thread may call it. A call blocks for at most about two seconds, and throws JetStreamError. The connection
/// mends itself, so a caller just tries again.
class JetStream {
public:
  /// The log holds the messages from `first` through `last`. An empty one has `first` == `last` + 1.
  struct Extent {
    std::uint64_t first = 1;
    std::uint64_t last = 0;
  };

  struct Value {
    std::string bytes;
    std::uint64_t revision = 0;
  };

  /// Does not connect yet. Throws UsageError for settings that can never work.
  JetStream(const config::Settings& settings, Log& log);
  ~JetStream();

  /// Connects, and makes the stores that are missing. It comes before all else, and may be called again. Returns the
  /// log's random id, which differs for a log that has been made anew.
  std::string open();

  [[nodiscard]] bool isConnected() const;

  /// The most bytes that one message may have.
  [[nodiscard]] std::size_t largestMessage() const;

  /// Returns the message's sequence number once JetStream has acknowledged it.
  std::uint64_t append(std::string_view bytes);

  /// The log's message with that number, as soon as there is one. None if it has not come within `patience`, or is
  /// purged. This is for one thread, and is quick if that asks for one number after the other.
  std::optional<std::string> read(std::uint64_t sequence, std::chrono::milliseconds patience);

  /// As the log's leader has it.
  Extent extent();
  void purgeBefore(std::uint64_t sequence);

  /// As the bucket's leader has it. A key has letters, digits, '-' and '.'.
  std::optional<Value> get(const std::string& key);

  /// Sets the key if it has that revision, which is 0 for no key. Returns the new one, or none if it has another.
  std::optional<std::uint64_t> replace(const std::string& key, std::string_view bytes, std::uint64_t revision);

  /// Leaves nothing of the key behind, so that its revision is 0 again.
  void erase(const std::string& key);

  /// Adds a piece of a checkpoint, and returns its number. Numbers only grow.
  std::uint64_t addPiece(std::string_view bytes);

  /// None if it is purged.
  std::optional<std::string> piece(std::uint64_t number);
  void purgePiecesBefore(std::uint64_t number);

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weir::server
