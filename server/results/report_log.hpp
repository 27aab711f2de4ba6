#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <mutex>
#include <variant>
#include <vector>

#include "engine/report/write.hpp"
#include "engine/stream/stream_types.hpp"
#include "server/http/message.hpp"

namespace weir::server {

/// The latest reports of a query, or elements of a stream. Subscribers are positions in it, so the writer never waits
/// for one. Any thread may call it.
class ReportLog {
public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  struct Limits {
    std::size_t count = unlimited;
    std::size_t bytes = unlimited;
  };

  struct Entry {
    std::uint64_t sequence = 0;
    std::size_t bytes = 0;
    std::variant<Report, StampedElement> content;
  };

  /// The log holds what lies after `dropped`, through `last`.
  struct Extent {
    std::uint64_t dropped = 0;
    std::uint64_t last = 0;
  };

  struct Slice {
    Extent extent;
    std::vector<std::shared_ptr<const Entry>> entries;
    std::optional<Ending> ending;  ///< If nothing will follow the entries.
  };

  /// With `isTiny`, all there is to do is one short report for the only subscriber, which is quicker to write on the
  /// spot than to hand to another thread. It is never so on the thread that asked to be woken.
  using Wake = std::function<void(bool isTiny)>;

  ReportLog(std::shared_ptr<const ReportHead> head, Limits limits, std::uint64_t startAfter = 0);

  [[nodiscard]] const std::shared_ptr<const ReportHead>& head() const { return head_; }
  [[nodiscard]] Extent extent() const;

  static std::shared_ptr<const Entry> entryOf(const Report& report);

  /// These drop old entries to keep the limits, but not those being added while there is a subscriber to read them.
  void append(const Report& report);
  void append(const std::deque<std::shared_ptr<const Entry>>& entries);
  void append(const std::vector<StampedElement>& elements);

  /// Adds the elements that come just before those in the log.
  void prepend(const std::vector<StampedElement>& elements);

  /// Empties the log, since the entries through `sequence` will never come.
  void skipThrough(std::uint64_t sequence);

  /// Drops the older half of a long log.
  void shed();

  void end(Ending ending);

  /// The entries after a position: as many as the limits allow, and at least one if there is one.
  [[nodiscard]] Slice read(std::uint64_t after, Limits limits) const;

  /// Calls `wake` once, now or later, when the log goes past `after` or ends. `forget` withdraws that.
  void whenPast(std::uint64_t after, const void* waiter, Wake wake);
  void forget(const void* waiter);

  void write(std::string& out, const Entry& entry, Format format) const;

  /// The entry as `write` gives it. Recent texts are kept, so that all subscribers share one.
  std::shared_ptr<const std::string> sharedText(const Entry& entry, Format format);

  std::atomic<std::size_t> subscribers = 0;
  std::atomic<std::uint64_t> serialisations = 0;  ///< That `sharedText` has had to make.

private:
  void push(std::shared_ptr<const Entry> entry);
  void trim(std::size_t keep, Limits limits);
  void wakeAll(std::unique_lock<std::mutex>& lock, bool isTiny = false);

  const std::shared_ptr<const ReportHead> head_;
  const Limits limits_;

  mutable std::mutex mutex_;
  std::deque<std::shared_ptr<const Entry>> entries_;
  std::size_t bytes_ = 0;
  Extent extent_;
  std::optional<Ending> ending_;
  std::map<const void*, Wake> waiters_;

  std::mutex textMutex_;  // Held while serialising, which must not hold up the engine.
  std::map<std::pair<std::uint64_t, Format>, std::shared_ptr<const std::string>> texts_;
  std::size_t textBytes_ = 0;
};

}  // namespace weir::server
