#include "server/runtime/log_throttle.hpp"

#include <utility>

namespace weir::server {

bool LogThrottle::admits(std::string_view subject, Time now) {
  if (lines_.empty()) periodEnd_ = now + limits_.period;
  auto found = lines_.find(subject);
  if (found == lines_.end()) {
    if (lines_.size() == limits_.subjects) {
      ++ofOtherSubjects_;
      return false;
    }
    found = lines_.emplace(subject, 0).first;
  }
  return ++found->second <= limits_.linesPerSubject;
}

LogThrottle::Counts LogThrottle::endPeriodIfOver(Time now) {
  Counts heldBack;
  if (now < periodEnd_) return heldBack;
  for (const auto& [subject, lines] : lines_) {
    if (lines > limits_.linesPerSubject) heldBack[subject] = lines - limits_.linesPerSubject;
  }
  if (ofOtherSubjects_ != 0) heldBack["other subjects"] = std::exchange(ofOtherSubjects_, 0);
  lines_.clear();
  return heldBack;
}

}  // namespace weir::server
