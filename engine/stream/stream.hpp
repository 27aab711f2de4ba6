#pragma once

#include <functional>
#include <limits>
#include <map>

#include "engine/stream/stream_types.hpp"
#include "engine/stream/time_arithmetic.hpp"
#include "engine/table/ring.hpp"

namespace weir {

/// Numbers what all streams of an engine accept.
struct Counters {
  std::uint64_t order = 0;
  std::uint64_t blankScope = 0;
};

/// A stream's clock, its progress, the elements that wait out its lateness, and a ring of those in time order.
class Stream {
public:
  /// All of a stream but its elements.
  struct Snapshot {
    std::string name;
    StreamSettings settings;
    Instant progress;
    Instant latest;
    std::uint64_t first = 0;
    std::uint64_t last = 0;
    std::uint64_t buffered = 0;
    std::uint64_t elements = 0;
    std::uint64_t triples = 0;
    std::uint64_t late = 0;
  };

  /// From where, and since when, an idle stream advances.
  struct Silence {
    Instant heardAt;  ///< By the wall clock.
    Instant progressHeard = dawn;
    bool isIdle = false;
  };

  static constexpr std::uint64_t everyOrder = std::numeric_limits<std::uint64_t>::max();

  struct Kept {
    StampedElement stamped;
    std::size_t bytes = 0;  ///< Its share of its message.
  };

  /// Gives a run of saved elements that includes the position.
  using Archive = std::function<std::vector<StampedElement>(std::uint64_t position)>;

  Stream(std::string name, const StreamSettings& settings, Instant now);

  /// Its elements are then given to `restore`. The time that the server was down does not count as silence.
  Stream(const Snapshot& saved, Instant now);

  [[nodiscard]] Snapshot snapshot() const;

  /// Takes back the retained elements in order, then those that wait in the order accepted.
  void restore(const StampedElement& element, std::size_t bytes);

  void setArchive(Archive archive) { archive_ = std::move(archive); }
  [[nodiscard]] std::vector<StampedElement> recall(std::uint64_t position) const { return archive_(position); }

  /// The elements that have come to wait since the last call, and still do. Only noted if there is an archive.
  std::vector<Kept> takeNewlyWaiting();

  /// Whether an element of that time would wait out the lateness.
  [[nodiscard]] bool holdsBack(Instant time) const { return time > later(progress_, oneTick); }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const StreamSettings& settings() const { return settings_; }

  /// Throws InputError or ConflictError.
  void configure(StreamSettings settings, Instant now);

  /// Throws InputError, and has then changed nothing.
  FeedResult feed(const std::shared_ptr<const Message>& message, const FeedOptions& options, Instant now,
                  Counters& counters);

  /// Adds a query's report, which has its time and its place in the order already.
  void publish(const std::shared_ptr<const Message>& message, Instant time, std::uint64_t order);

  /// Gives a published stream its query's clock and progress.
  void follow(std::optional<Clock> clock, Instant progress);

  /// A client declares the stream complete through an instant.
  void declareComplete(Instant through, Instant now);

  /// Moves the progress of an arrival stream or an idle one. Returns whether queries may get further.
  bool followWallClock(Instant now);

  [[nodiscard]] const Silence& silence() const { return silence_; }
  void setSilence(const Silence& silence) { silence_ = silence; }
  void skipSilence(Duration outage) { silence_.heardAt = later(silence_.heardAt, outage); }

  /// If its query runs elsewhere, it has the reports that elements have caused only up to this place in the order.
  [[nodiscard]] std::uint64_t orderReached() const { return orderReached_; }
  void setOrderReached(std::uint64_t order) { orderReached_ = order; }

  /// The instant through which it is complete; `dawn` if there is none.
  [[nodiscard]] Instant progress() const { return progress_; }
  [[nodiscard]] Instant latest() const { return latest_; }

  /// An idle stream that has never had a time has nothing to advance from, so it holds no query back.
  [[nodiscard]] bool isIdleFromTheStart() const { return silence_.isIdle && progress_ == dawn; }

  /// The positions of the ring. An element's sequence number is its position plus one.
  [[nodiscard]] std::uint64_t first() const { return ring_.first(); }
  [[nodiscard]] std::uint64_t last() const { return ring_.last(); }
  [[nodiscard]] const StampedElement& at(std::uint64_t position) const { return ring_[position].stamped; }
  [[nodiscard]] const Kept& keptAt(std::uint64_t position) const { return ring_[position]; }
  [[nodiscard]] std::size_t retainedBytes() const { return ringBytes_; }

  /// Forgets the elements before `needed` that are beyond the retention or the limit on bytes.
  void trim(std::uint64_t needed, std::size_t byteLimit);

  [[nodiscard]] StreamStatus status() const;

private:
  struct Timed {
    Instant time;
    const Element* element;
  };

  Clock stamp(const Message& message, const FeedOptions& options, Instant now, std::vector<Timed>& timed) const;
  void requireInTime(const std::vector<Timed>& timed) const;
  [[nodiscard]] Instant progressAfter(Instant time) const;
  void hear(Instant now);
  void complete(Instant through);
  void accept(Kept&& element);
  void release(Kept&& element);

  std::string name_;
  StreamSettings settings_;
  std::string timePredicateKey_;
  Instant progress_ = dawn;
  Instant latest_ = dawn;
  Silence silence_;
  std::uint64_t orderReached_ = everyOrder;
  std::multimap<Instant, Kept> waiting_;
  std::vector<Kept> newlyWaiting_;
  Archive archive_;
  Ring<Kept> ring_;
  std::size_t ringBytes_ = 0;
  std::uint64_t documentScope_ = 0;
  std::uint64_t elements_ = 0;
  std::uint64_t triples_ = 0;
  std::uint64_t late_ = 0;
};

}  // namespace weir
