#include "engine/query/budget.hpp"

#include <fmt/format.h>

namespace weir {
namespace {

/// Measuring walks a query's groups, so a large query is measured less often.
constexpr std::size_t bytesPerUnitOfWork = 512;

std::string mebibytes(std::size_t bytes) {
  return fmt::format("{:.5g} MiB", static_cast<double>(bytes) / (1 << 20));
}

}  // namespace

Budget::Shift::Shift(Budget& budget)
    : budget_(budget), relieved_(budget.resources_.watchdog.appoint(&budget)), start_(budget.stopwatch()) {
  budget.workCounted_ = budget.resources_.watchdog.spent();
  budget.beginPass();
}

Budget::Shift::~Shift() {
  budget_.countWork();
  budget_.timeSpent_ += budget_.stopwatch() - start_;
  budget_.resources_.watchdog.appoint(relieved_);
}

Duration Budget::stopwatch() const {
  return resources_.limits.stopwatch ? resources_.limits.stopwatch() : Duration();
}

void Budget::countWork() {
  const std::uint64_t spent = resources_.watchdog.spent();
  workSinceMeasuring_ += spent - std::exchange(workCounted_, spent);
}

void Budget::check(const std::function<void()>& checkpoint) {
  // Other queries may run inside the checkpoint, and their terms are not this one's.
  const std::size_t before = resources_.dictionary.termBytes();
  checkpoint();
  termBytesBefore_ += resources_.dictionary.termBytes() - before;
  checkTime();
  checkMemory();
}

void Budget::checkTime() {
  const Duration now = stopwatch();
  if (!passStart_) passStart_ = now;
  resources_.limits.requireInTime(now - *passStart_, kind_ == Kind::OneShot);
}

void Budget::checkMemory(std::size_t heldElsewhere) {
  const EngineLimits& limits = resources_.limits;
  if (limits.queryBytes == EngineLimits::none && !limits.isShortOfMemory) return;
  countWork();
  if (workSinceMeasuring_ >= stateBytes_ / bytesPerUnitOfWork) {
    stateBytes_ = measure_();
    workSinceMeasuring_ = 0;
  }
  const std::size_t bytes = stateBytes_ + heldElsewhere + resources_.dictionary.termBytes() - termBytesBefore_;
  if (bytes / sharers_ > limits.queryBytes) {
    throw LimitError(fmt::format("the query needs more than {} of memory, the setting max-query-memory{}",
                                 mebibytes(limits.queryBytes),
                                 heldElsewhere > bytes / 2 ? ", for elements that it has yet to take" : ""));
  }
  if (bytes > limits.queryBytesInShortage && limits.isShortOfMemory()) throw shortageError(bytes);
}

LimitError shortageError(std::size_t bytes) {
  return LimitError("the server has reached the setting max-memory, and this query holds " + mebibytes(bytes));
}

}  // namespace weir
