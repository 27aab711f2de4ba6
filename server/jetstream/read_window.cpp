#include "server/jetstream/read_window.hpp"

#include <algorithm>

namespace weir::server::nats {
namespace {

constexpr std::size_t entryOverhead = 128;

}  // namespace

std::optional<std::string> ReadWindow::take(std::uint64_t sequence, Time now) {
  if (sequence != wanted_) {
    if (sequence < wanted_) *this = {};
    mayBeBehind_ = false;
    moveTo(sequence);
    pollNow();
  }
  const auto found = held_.find(sequence);
  if (found == held_.end()) return std::nullopt;
  heldBytes_ -= found->second.size() + entryOverhead;
  std::string bytes = std::move(found->second);
  held_.erase(found);
  moveTo(sequence + 1);
  nextPoll_ = now + pollInterval;
  return bytes;
}

std::vector<ReadWindow::Question> ReadWindow::questions(std::size_t width, Time now) {
  std::uint64_t last = wanted_ + width - 1;
  if (!mayBeBehind_) last = std::min(last, lastArrived_);
  const bool isPoll = now >= nextPoll_;
  if (isPoll) nextPoll_ = now + pollInterval;
  // Without pushes, nothing else would tell of the next message.
  if (isPoll || !wantsPushes_ || asked_.contains(wanted_)) last = std::max(last, wanted_);

  std::vector<Question> questions;
  for (std::uint64_t sequence = wanted_; sequence <= last; ++sequence) {
    if (held_.contains(sequence)) continue;
    const auto [entry, isNew] = asked_.try_emplace(sequence, Asked::Replica);
    // On a slow link the answers are still coming, so only the one that holds up the reader is asked for twice.
    if (!isNew && entry->second != Asked::InVain && !(isPoll && sequence == wanted_)) continue;
    const bool forLeader = !isNew && entry->second != Asked::Leader && sequence <= lastKnown_;
    entry->second = forLeader ? Asked::Leader : Asked::Replica;
    questions.push_back({sequence, forLeader});
  }
  return questions;
}

void ReadWindow::pushed(std::uint64_t sequence, std::string_view bytes) {
  if (heldBytes_ + bytes.size() > mostHeldBytes) wantsPushes_ = false;
  if (!wantsPushes_) return exists(sequence);
  mayBeBehind_ = false;
  hold(sequence, bytes);
}

void ReadWindow::fetched(std::uint64_t sequence, std::string_view bytes) {
  if (!asked_.contains(sequence)) return;
  if (sequence > lastArrived_) mayBeBehind_ = true;
  hold(sequence, bytes);
}

void ReadWindow::missed(std::uint64_t sequence) {
  const auto entry = asked_.find(sequence);
  if (entry == asked_.end()) return;
  if (sequence <= lastKnown_) {
    if (entry->second == Asked::Replica) entry->second = Asked::InVain;
    return;
  }
  asked_.erase(entry);
  mayBeBehind_ = false;
  wantsPushes_ = true;
}

void ReadWindow::exists(std::uint64_t sequence) {
  lastKnown_ = std::max(lastKnown_, sequence);
}

void ReadWindow::moveTo(std::uint64_t sequence) {
  wanted_ = sequence;
  asked_.erase(asked_.begin(), asked_.lower_bound(sequence));
  while (!held_.empty() && held_.begin()->first < sequence) {
    heldBytes_ -= held_.begin()->second.size() + entryOverhead;
    held_.erase(held_.begin());
  }
}

void ReadWindow::hold(std::uint64_t sequence, std::string_view bytes) {
  exists(sequence);
  lastArrived_ = std::max(lastArrived_, sequence);
  asked_.erase(sequence);
  if (sequence >= wanted_ && held_.try_emplace(sequence, bytes).second) heldBytes_ += bytes.size() + entryOverhead;
}

}  // namespace weir::server::nats
