#include "server/cluster/agenda.hpp"

namespace weir::server::cluster {

bool Agenda::mayGo(const Entry& entry) const {
  if (!holder_) return true;
  if (entry.is<Release>() || entry.is<Floor>()) return entry.sender == holder_;
  if (const auto* leave = std::get_if<Leave>(&entry.content)) return !isFloor_ || leave->session == holder_;
  return !isFloor_ && !entry.is<Feed>() && !entry.is<Tick>() && !entry.is<Hold>();
}

const Entry* Agenda::next() {
  while (held_ < waiting_.size() && !mayGo(waiting_[held_])) ++held_;
  return held_ < waiting_.size() ? &waiting_[held_] : nullptr;
}

Entry Agenda::takeNext() {
  const auto place = waiting_.begin() + static_cast<std::ptrdiff_t>(held_);
  Entry entry = std::move(*place);
  waiting_.erase(place);
  return entry;
}

void Agenda::release() {
  holder_.reset();
  isFloor_ = false;
  held_ = 0;
}

}  // namespace weir::server::cluster
