#include "server/results/report_log.hpp"

#include <algorithm>

namespace weir::server {
namespace {

using Entry = ReportLog::Entry;

/// Roughly what the allocator and a container add to an item.
constexpr std::size_t overhead = 128;

/// Shared texts take at most this fraction of the log's limit, on top of it.
constexpr std::size_t textShare = 4;

std::size_t bytesOf(std::span<const Statement> statements) {
  std::size_t bytes = statements.size_bytes();
  for (const Statement& each : statements) {
    bytes += each.subject.key().size() + each.predicate.key().size() + each.object.key().size();
  }
  return bytes;
}

std::shared_ptr<const Entry> entryOfElement(const StampedElement& stamped) {
  const std::size_t content = bytesOf(stamped.element->triples) + bytesOf(stamped.element->metadata);
  return std::make_shared<const Entry>(Entry{stamped.sequence, sizeof(Entry) + content, stamped});
}

}  // namespace

ReportLog::ReportLog(std::shared_ptr<const ReportHead> head, Limits limits, std::uint64_t startAfter)
    : head_(std::move(head)), limits_(limits), extent_{startAfter, startAfter} {}

std::shared_ptr<const Entry> ReportLog::entryOf(const Report& report) {
  const std::size_t content = report.rows.memoryBytes() + report.metadata.memoryBytes() + report.graphName.size();
  return std::make_shared<const Entry>(Entry{report.sequence, sizeof(Entry) + overhead + content, report});
}

ReportLog::Extent ReportLog::extent() const {
  const std::lock_guard lock(mutex_);
  return extent_;
}

void ReportLog::append(const Report& report) {
  constexpr std::size_t tinyBytes = 1024;
  auto entry = entryOf(report);
  const bool isTiny = entry->bytes <= tinyBytes && subscribers == 1;
  std::unique_lock lock(mutex_);
  push(std::move(entry));
  trim(1, limits_);
  wakeAll(lock, isTiny);
}

void ReportLog::append(const std::deque<std::shared_ptr<const Entry>>& entries) {
  if (entries.empty()) return;
  std::unique_lock lock(mutex_);
  for (const auto& entry : entries) push(entry);
  trim(subscribers == 0 ? 1 : entries.size(), limits_);
  wakeAll(lock);
}

void ReportLog::append(const std::vector<StampedElement>& elements) {
  std::deque<std::shared_ptr<const Entry>> entries;
  for (const StampedElement& element : elements) entries.push_back(entryOfElement(element));
  append(entries);
}

void ReportLog::shed() {
  constexpr std::size_t fewestKept = 1000;
  const std::lock_guard lock(mutex_);
  trim(fewestKept, {.bytes = bytes_ / 2});
}

void ReportLog::prepend(const std::vector<StampedElement>& elements) {
  for (auto element = elements.rbegin(); element != elements.rend(); ++element) {
    auto entry = entryOfElement(*element);
    const std::lock_guard lock(mutex_);
    bytes_ += entry->bytes;
    extent_.dropped = entry->sequence - 1;
    entries_.push_front(std::move(entry));
  }
}

void ReportLog::skipThrough(std::uint64_t sequence) {
  std::unique_lock lock(mutex_);
  entries_.clear();
  bytes_ = 0;
  extent_ = {sequence, sequence};
  wakeAll(lock);
}

void ReportLog::end(Ending ending) {
  std::unique_lock lock(mutex_);
  if (!ending_) ending_ = std::move(ending);
  wakeAll(lock);
}

void ReportLog::push(std::shared_ptr<const Entry> entry) {
  if (entry->sequence != extent_.last + 1) {
    entries_.clear();
    bytes_ = 0;
    extent_.dropped = entry->sequence - 1;
  }
  bytes_ += entry->bytes;
  extent_.last = entry->sequence;
  entries_.push_back(std::move(entry));
}

void ReportLog::trim(std::size_t keep, Limits limits) {
  while (entries_.size() > keep && (entries_.size() > limits.count || bytes_ > limits.bytes)) {
    bytes_ -= entries_.front()->bytes;
    extent_.dropped = entries_.front()->sequence;
    entries_.pop_front();
  }
}

void ReportLog::wakeAll(std::unique_lock<std::mutex>& lock, bool isTiny) {
  const auto waiters = std::exchange(waiters_, {});
  lock.unlock();
  for (const auto& [waiter, wake] : waiters) wake(isTiny);
}

ReportLog::Slice ReportLog::read(std::uint64_t after, Limits limits) const {
  const std::lock_guard lock(mutex_);
  Slice slice{extent_};
  std::size_t bytes = 0;
  auto next = std::ranges::upper_bound(entries_, after, {}, [](const auto& entry) { return entry->sequence; });
  for (; next != entries_.end() && slice.entries.size() < limits.count && bytes < limits.bytes; ++next) {
    bytes += (*next)->bytes;
    slice.entries.push_back(*next);
  }
  if (next == entries_.end()) slice.ending = ending_;
  return slice;
}

void ReportLog::whenPast(std::uint64_t after, const void* waiter, Wake wake) {
  {
    const std::lock_guard lock(mutex_);
    if (extent_.last <= after && !ending_) {
      waiters_[waiter] = std::move(wake);
      return;
    }
  }
  wake(false);
}

void ReportLog::forget(const void* waiter) {
  const std::lock_guard lock(mutex_);
  waiters_.erase(waiter);
}

void ReportLog::write(std::string& out, const Entry& entry, Format format) const {
  if (const auto* report = std::get_if<Report>(&entry.content)) {
    writeReport(out, *report, format);
  } else {
    writeReport(out, reportOf(std::get<StampedElement>(entry.content), head_), format);
  }
}

std::shared_ptr<const std::string> ReportLog::sharedText(const Entry& entry, Format format) {
  const std::lock_guard lock(textMutex_);
  const std::pair key(entry.sequence, format);
  if (const auto found = texts_.find(key); found != texts_.end()) return found->second;

  auto text = std::make_shared<std::string>();
  write(*text, entry, format);
  ++serialisations;
  texts_.emplace(key, text);
  textBytes_ += text->capacity() + overhead;
  // The newest report's texts stay whatever their size: the other subscribers are about to ask for them.
  while (textBytes_ > limits_.bytes / textShare && texts_.begin()->first.first < texts_.rbegin()->first.first) {
    textBytes_ -= texts_.begin()->second->capacity() + overhead;
    texts_.erase(texts_.begin());
  }
  return text;
}

}  // namespace weir::server
