#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/stream/stream_types.hpp"

namespace weir::server {

/// All that the answer to a message is made of.
struct FeedReceipt {
  FeedResult counts;
  std::vector<std::string> warnings;
};

/// What came of each stream's latest messages that had an Idempotency-Key. Only the engine's thread calls it, so a
/// repeat sees the first attempt's result however close behind it comes.
class IdempotencyKeys {
public:
  explicit IdempotencyKeys(std::size_t keysPerStream) : keysPerStream_(keysPerStream) {}

  [[nodiscard]] std::optional<FeedReceipt> recall(const std::string& stream, const std::string& key) const;
  void remember(const std::string& stream, const std::string& key, const FeedReceipt& result);
  void forget(const std::string& stream) { streams_.erase(stream); }

private:
  struct Memory {
    std::unordered_map<std::string, FeedReceipt> results;
    std::deque<std::string> oldestFirst;
  };

  std::size_t keysPerStream_;
  std::unordered_map<std::string, Memory> streams_;
};

}  // namespace weir::server
