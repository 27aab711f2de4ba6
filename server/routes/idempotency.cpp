#include "server/routes/idempotency.hpp"

#include <set>

#include "engine/saved/bytes.hpp"

namespace weir {
namespace {

constexpr Shelf receipts{RecordKind::Receipts};

struct ReceiptRecord {
  std::string stream;
  std::string key;
  server::FeedReceipt receipt;
};

}  // namespace

template <>
struct saved::Layout<ReceiptRecord> {
  static void of(auto& io, auto& it) {
    auto& counts = it.receipt.counts;
    io(it.stream, it.key, counts.elements, counts.triples, counts.late, counts.earliestLate, counts.progress,
       it.receipt.warnings);
  }
};

namespace server {

std::optional<FeedReceipt> IdempotencyKeys::recall(const std::string& stream, const std::string& key) const {
  const auto memory = streams_.find(stream);
  if (memory == streams_.end()) return std::nullopt;
  const auto found = memory->second.results.find(key);
  if (found == memory->second.results.end()) return std::nullopt;
  return found->second;
}

void IdempotencyKeys::remember(const std::string& stream, const std::string& key, const FeedReceipt& receipt) {
  if (isSaved_) edits_.put(receipts, lastNumber_ + 1, saved::encode(ReceiptRecord{stream, key, receipt}));
  keep(stream, key, receipt, lastNumber_ + 1);
}

void IdempotencyKeys::keep(const std::string& stream, const std::string& key, const FeedReceipt& receipt,
                           std::uint64_t number) {
  Memory& memory = streams_[stream];
  memory.results.emplace(key, receipt);
  memory.oldestFirst.push_back({key, lastNumber_ = number});
  if (memory.oldestFirst.size() <= keysPerStream_) return;
  if (isSaved_) edits_.erase(receipts, memory.oldestFirst.front().number);
  memory.results.erase(memory.oldestFirst.front().key);
  memory.oldestFirst.pop_front();
}

void IdempotencyKeys::forget(const std::string& stream) {
  const auto memory = streams_.extract(stream);
  if (!memory || !isSaved_) return;
  for (const Kept& kept : memory.mapped().oldestFirst) edits_.erase(receipts, kept.number);
}

void IdempotencyKeys::forgetAllBut(const std::vector<StreamStatus>& streams) {
  std::set<std::string> gone;
  for (const auto& [stream, memory] : streams_) gone.insert(stream);
  for (const StreamStatus& stream : streams) gone.erase(stream.name);
  for (const std::string& stream : gone) forget(stream);
}

void IdempotencyKeys::restore(RecordSource& records) {
  streams_.clear();
  edits_ = {};
  records.read(receipts, 0, [&](std::uint64_t number, const std::string& bytes) {
    const auto record = saved::decode<ReceiptRecord>(bytes);
    keep(record.stream, record.key, record.receipt, number);
    return true;
  });
}

}  // namespace server
}  // namespace weir
