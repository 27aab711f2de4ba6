#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/report/report.hpp"
#include "engine/stream/message.hpp"

namespace weir {

enum class Clock { Event, Arrival };

struct StreamSettings {
  std::optional<Clock> clock;  ///< With none, the first element decides.
  std::string timePredicate;   ///< An IRI; empty if not set.
  Duration lateness{};
  std::optional<Duration> idle;
  std::optional<Duration> maxAhead = std::chrono::hours(24);
  std::optional<Duration> retention;  ///< With none, only the limit on bytes applies.
};

struct FeedOptions {
  std::optional<Instant> time;  ///< The message's `time` parameter.

  /// The message is a block of a longer document. Its elements count one by one in the order written, a late one
  /// is an InputError, and its blank labels mean what they meant in the stream's earlier blocks.
  bool blockOfDocument = false;
};

struct FeedResult {
  std::uint64_t elements = 0;  ///< Accepted, as are `triples`.
  std::uint64_t triples = 0;
  std::uint64_t late = 0;
  std::optional<Instant> earliestLate;
  std::optional<Instant> progress;  ///< After the message.
};

struct StreamStatus {
  std::string name;
  StreamSettings settings;
  std::optional<Instant> progress;
  std::optional<Instant> latest;  ///< The time of the latest element.
  std::string publisher;          ///< The query whose reports make this stream, if any.
  std::vector<std::string> readers;
  std::uint64_t elements = 0;
  std::uint64_t triples = 0;
  std::uint64_t late = 0;
  std::uint64_t buffered = 0;  ///< Elements that wait out the lateness.
  std::uint64_t retained = 0;
  std::uint64_t retainedBytes = 0;
  std::uint64_t lastSequence = 0;  ///< Of the last element that has left the buffer.
};

/// An accepted element. It is immutable and keeps its text alive, so any thread may read it.
struct StampedElement {
  std::shared_ptr<const Element> element;
  Instant time;
  std::uint64_t order = 0;       ///< When it was accepted, among the elements of all streams.
  std::uint64_t blankScope = 0;  ///< Sets its blank labels apart from other messages'; 0 leaves them as they are.
  std::uint64_t sequence = 0;    ///< Its place in the stream, from 1.
};

/// The element in the form that the writers take.
Report reportOf(const StampedElement& element, std::shared_ptr<const ReportHead> head);

}  // namespace weir
