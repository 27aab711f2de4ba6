#include "engine/stream/stream.hpp"

#include <fmt/format.h>

#include "engine/errors.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/iri.hpp"
#include "grammar/parse.hpp"

namespace weir {
namespace {

std::string describe(const Element& element) {
  return element.name ? "the element " + std::string(element.name.key()) : "the default graph's element";
}

std::size_t bytesOf(const Message& message) {
  return sizeof(Message) + message.statements.storageBytes + message.statements.list.capacity() * sizeof(Statement) +
         message.elements.capacity() * sizeof(Element);
}

std::optional<Instant> ifAny(Instant instant) {
  return instant == dawn ? std::nullopt : std::optional(instant);
}

}  // namespace

Stream::Stream(std::string name, const StreamSettings& settings, Instant now) : name_(std::move(name)), silence_{now} {
  configure(settings, now);
}

void Stream::configure(StreamSettings settings, Instant now) {
  if (!hasOnlyIriCharacters(settings.timePredicate)) {
    throw InputError("the time predicate \"" + settings.timePredicate + "\" is not an IRI");
  }
  if (elements_ != 0 && settings.clock && settings.clock != settings_.clock) {
    throw ConflictError("the stream <" + name_ + "> has elements already, so its clock cannot change");
  }
  if (elements_ != 0) settings.clock = settings_.clock;
  if (settings.idle != settings_.idle) hear(now);
  settings_ = std::move(settings);
  timePredicateKey_ = settings_.timePredicate.empty() ? std::string() : iriKey(settings_.timePredicate);
  if (latest_ != dawn && settings_.clock == Clock::Event) complete(progressAfter(latest_));
}

/// Gives each element its time, and returns the clock that they show the stream to have.
Clock Stream::stamp(const Message& message, const FeedOptions& options, Instant now, std::vector<Timed>& timed) const {
  const Instant arrival = std::max(now, later(progress_, oneTick));
  const Instant farthest = settings_.maxAhead ? later(now, *settings_.maxAhead) : never;
  const Element* untimed = nullptr;
  bool isEvent = settings_.clock == Clock::Event;
  timed.reserve(message.elements.size());
  for (const Element& element : message.elements) {
    std::optional<Instant> own;
    if (settings_.clock != Clock::Arrival) own = ownTime(element, TermView(timePredicateKey_), options.time);
    if (own > farthest) {
      throw InputError(fmt::format("{} has the time {}, more than maxAhead ({}) past the server's clock",
                                   describe(element), formatInstant(*own), formatDuration(*settings_.maxAhead)),
                       {element.line, 0});
    }
    isEvent |= own.has_value();
    if (!own && !untimed) untimed = &element;
    timed.push_back({own.value_or(arrival), &element});
  }
  if (isEvent && untimed) {
    throw InputError(
        fmt::format("{} has no time, and the stream <{}> is on event time; give it a value for <{}>",
                    describe(*untimed), name_,
                    settings_.timePredicate.empty() ? vocabulary::generatedAtTime : settings_.timePredicate),
        {untimed->line, 0});
  }
  return isEvent ? Clock::Event : Clock::Arrival;
}

void Stream::requireInTime(const std::vector<Timed>& timed) const {
  Instant progress = progress_;
  for (const auto& [time, element] : timed) {
    if (time <= progress) {
      throw InputError(fmt::format("late element: {} has the time {}, and the stream is complete through {}",
                                   describe(*element), formatInstant(time), formatInstant(progress)),
                       {element->line, 0});
    }
    progress = std::max(progress, progressAfter(time));
  }
}

Instant Stream::progressAfter(Instant time) const {
  return earlier(settings_.clock == Clock::Arrival ? time : earlier(time, settings_.lateness), oneTick);
}

FeedResult Stream::feed(const std::shared_ptr<const Message>& message, const FeedOptions& options, Instant now,
                        Counters& counters) {
  std::vector<Timed> timed;
  const Clock clock = stamp(*message, options, now, timed);
  if (timed.empty()) return {.progress = ifAny(progress_)};
  if (options.blockOfDocument) {
    requireInTime(timed);
    if (documentScope_ == 0) documentScope_ = ++counters.blankScope;
  } else if (!std::ranges::is_sorted(timed, {}, &Timed::time)) {
    std::ranges::stable_sort(timed, {}, &Timed::time);
  }
  settings_.clock = clock;

  FeedResult result;
  const std::uint64_t blankScope = options.blockOfDocument ? documentScope_ : ++counters.blankScope;
  const std::size_t share = sizeof(Kept) + bytesOf(*message) / timed.size();
  for (const auto& [time, element] : timed) {
    if (time <= progress_) {
      if (result.late++ == 0) result.earliestLate = time;
      continue;
    }
    ++result.elements;
    result.triples += element->triples.size();
    accept({{{message, element}, time, ++counters.order, blankScope}, share});
  }
  late_ += result.late;
  hear(now);
  result.progress = ifAny(progress_);
  return result;
}

void Stream::declareComplete(Instant through, Instant now) {
  complete(through);
  hear(now);
}

void Stream::hear(Instant now) {
  silence_ = {now, progress_};
}

void Stream::publish(const std::shared_ptr<const Message>& message, Instant time, std::uint64_t order) {
  if (time <= progress_) {
    ++late_;
    return;
  }
  complete(earlier(time, oneTick));
  accept({{{message, message->elements.data()}, time, order}, sizeof(Kept) + bytesOf(*message)});
}

void Stream::follow(std::optional<Clock> clock, Instant progress) {
  if (clock) settings_.clock = clock;
  complete(progress);
}

void Stream::accept(Kept&& element) {
  const Instant time = element.stamped.time;
  ++elements_;
  triples_ += element.stamped.element->triples.size();
  latest_ = std::max(latest_, time);
  complete(progressAfter(time));
  if (!holdsBack(time)) return release(std::move(element));
  if (archive_) newlyWaiting_.push_back(element);
  waiting_.emplace(time, std::move(element));
}

// An element just past the progress is released too: others may yet share its time, but none can precede it.
void Stream::complete(Instant through) {
  progress_ = std::max(progress_, through);
  while (!waiting_.empty() && !holdsBack(waiting_.begin()->first)) {
    release(std::move(waiting_.extract(waiting_.begin()).mapped()));
  }
}

void Stream::release(Kept&& element) {
  element.stamped.sequence = ring_.last() + 1;
  ringBytes_ += element.bytes;
  ring_.push(std::move(element));
}

bool Stream::followWallClock(Instant now) {
  const Instant before = progress_;
  const bool wasIdle = silence_.isIdle;
  if (settings_.clock == Clock::Arrival) {
    complete(earlier(now, oneTick));
  } else if (settings_.idle && now >= later(silence_.heardAt, *settings_.idle)) {
    silence_.isIdle = true;
    if (silence_.progressHeard != dawn)
      complete(later(silence_.progressHeard, now - silence_.heardAt - *settings_.idle));
  }
  return progress_ != before || silence_.isIdle != wasIdle;
}

void Stream::trim(std::uint64_t needed, std::size_t byteLimit) {
  const Instant expired = settings_.retention ? earlier(std::max(latest_, progress_), *settings_.retention) : dawn;
  while (ring_.first() < needed && (ringBytes_ > byteLimit || ring_.front().stamped.time <= expired)) {
    ringBytes_ -= ring_.front().bytes;
    ring_.pop();
  }
  ring_.shrink();
}

StreamStatus Stream::status() const {
  return {.name = name_,
          .settings = settings_,
          .progress = ifAny(progress_),
          .latest = ifAny(latest_),
          .elements = elements_,
          .triples = triples_,
          .late = late_,
          .buffered = waiting_.size(),
          .retained = ring_.size(),
          .retainedBytes = ringBytes_,
          .lastSequence = ring_.last()};
}

}  // namespace weir
