#pragma once

#include <deque>

#include "server/cluster/entry.hpp"

namespace weir::server::cluster {

/// The order in which entries are applied: that of the log, but for those which a Hold or a Floor holds back until its
/// Release. It follows from the log alone, so it is the same on all nodes.
class Agenda {
public:
  void add(Entry entry) { waiting_.push_back(std::move(entry)); }

  /// Null if all that is left is held back.
  [[nodiscard]] const Entry* next();
  Entry takeNext();

  // For the entries that count.
  void hold(Session holder) { holder_ = holder; }
  void giveFloor() { isFloor_ = true; }
  void release();

  [[nodiscard]] std::optional<Session> holder() const { return holder_; }
  [[nodiscard]] bool isFloor() const { return isFloor_; }

  /// Only then is a position in the log enough to go on from.
  [[nodiscard]] bool isClear() const { return !holder_ && waiting_.empty(); }

private:
  [[nodiscard]] bool mayGo(const Entry& entry) const;

  std::deque<Entry> waiting_;
  std::size_t held_ = 0;  ///< So many of the first are known to be held back.
  std::optional<Session> holder_;
  bool isFloor_ = false;
};

}  // namespace weir::server::cluster
