#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "engine/saved/records.hpp"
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
  IdempotencyKeys(std::size_t keysPerStream, bool isSaved) : keysPerStream_(keysPerStream), isSaved_(isSaved) {}

  [[nodiscard]] std::optional<FeedReceipt> recall(const std::string& stream, const std::string& key) const;
  void remember(const std::string& stream, const std::string& key, const FeedReceipt& receipt);
  void forget(const std::string& stream);
  void forgetAllBut(const std::vector<StreamStatus>& streams);

  /// The edits since the last call, which must be saved together with the engine's.
  Edits takeEdits() { return std::exchange(edits_, {}); }
  void restore(RecordSource& records);

private:
  struct Kept {
    std::string key;
    std::uint64_t number = 0;  ///< Of its record.
  };

  struct Memory {
    std::unordered_map<std::string, FeedReceipt> results;
    std::deque<Kept> oldestFirst;
  };

  void keep(const std::string& stream, const std::string& key, const FeedReceipt& receipt, std::uint64_t number);

  std::size_t keysPerStream_;
  bool isSaved_;
  std::uint64_t lastNumber_ = 0;
  Edits edits_;
  std::unordered_map<std::string, Memory> streams_;
};

}  // namespace weir::server
