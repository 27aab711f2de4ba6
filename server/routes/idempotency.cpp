#include "server/routes/idempotency.hpp"

namespace weir::server {

std::optional<FeedReceipt> IdempotencyKeys::recall(const std::string& stream, const std::string& key) const {
  const auto memory = streams_.find(stream);
  if (memory == streams_.end()) return std::nullopt;
  const auto found = memory->second.results.find(key);
  if (found == memory->second.results.end()) return std::nullopt;
  return found->second;
}

void IdempotencyKeys::remember(const std::string& stream, const std::string& key, const FeedReceipt& result) {
  Memory& memory = streams_[stream];
  if (!memory.results.emplace(key, result).second) return;
  memory.oldestFirst.push_back(key);
  if (memory.oldestFirst.size() <= keysPerStream_) return;
  memory.results.erase(memory.oldestFirst.front());
  memory.oldestFirst.pop_front();
}

}  // namespace weir::server
