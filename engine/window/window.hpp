#pragma once

#include <functional>

#include "engine/window/matcher.hpp"
#include "grammar/ast.hpp"

namespace weir {

/// One window on one stream. It numbers the triples that it takes, so its content is a range of numbers, which only
/// moves forward. `flush` tells the patterns what has entered and left since the last flush.
class Window {
public:
  /// The numbers of the triples inside. All empty contents are equal.
  struct Content {
    std::uint64_t first = 0;
    std::uint64_t last = 0;  ///< One past the newest.

    [[nodiscard]] bool empty() const { return first == last; }
    bool operator==(const Content&) const = default;
  };

  Window(std::string stream, const ast::Window& spec, Dictionary& dictionary)
      : stream_(std::move(stream)), spec_(spec), dictionary_(dictionary), matcher_(dictionary) {}

  [[nodiscard]] const std::string& stream() const { return stream_; }
  [[nodiscard]] bool isTimed() const { return spec_.kind == ast::Window::Kind::Time; }
  [[nodiscard]] bool isStepped() const { return isTimed() && spec_.step != Duration::zero(); }
  [[nodiscard]] bool stepsByTriples() const { return spec_.kind == ast::Window::Kind::Triples && spec_.stride != 0; }
  [[nodiscard]] Duration step() const { return spec_.step; }

  void addPattern(WindowPattern pattern) { matcher_.add(std::move(pattern)); }

  void setGate(const Delta& inbox, const Gate& gate) { matcher_.setGate(inbox, gate); }

  /// Returns whether the element asks for an evaluation. It must live until the next `release` or `flush`.
  bool take(const StampedElement& element);

  /// Stops referring to the elements' text.
  void release();

  /// Moves a time window to an instant. Unless `closing`, a step that ends at that very instant is still open.
  void moveTo(Instant instant, bool closing);

  [[nodiscard]] Content content() const { return content_.empty() ? Content() : content_; }

  /// When the oldest element leaves a time window without step, or else `never`.
  [[nodiscard]] Instant nextExpiry() const;

  /// When the first element that is not yet inside a time window may enter, or else `never`.
  [[nodiscard]] Instant nextEntry() const;

  /// How many of the latest elements it holds, or may yet come to hold.
  [[nodiscard]] std::uint64_t elementsNeeded() const {
    return spec_.kind == ast::Window::Kind::All ? elementsTaken_ : entries_.size();
  }

  /// For a window that is rebuilt: so many were taken before the first that it is given.
  void resumeAfter(std::uint64_t elements, std::uint64_t triples) {
    counted_ = spec_.kind == ast::Window::Kind::Triples ? triples : elements;
  }

  void flush();

  /// Whether it will behave as the other does, if both are of one kind and have last taken the same element.
  [[nodiscard]] bool isInStepWith(const Window& other) const;

  /// For a new window: it comes to hold the other's elements, though none of their matches.
  void fallInStepWith(const Window& other);

  /// Gets another window's match, fills in its row for this one, and returns its inbox; or null to leave it out.
  using Translation = std::function<Delta*(const Delta& inbox, Row row, PatternRow& translated)>;

  /// Takes over the matches of a window in step with it. Both must be flushed, and not of the kind ALL.
  void adopt(const Window& other, const Translation& translate);

  /// Marks the terms of matches that no pattern has been told of.
  void mark() const;
  [[nodiscard]] std::size_t stateBytes() const;

private:
  struct Entry {
    Instant time;
    std::uint64_t last = 0;  ///< One past the number of its last triple.
    std::size_t termBytesBefore = 0;
  };

  bool count(std::uint64_t triples);
  void send(const MatchQueue::Match& match, std::uint64_t firstTerm, Weight weight) const;
  void dropOldestMatch();

  std::string stream_;
  ast::Window spec_;
  const Dictionary& dictionary_;
  Matcher matcher_;
  Ring<Entry> entries_;
  std::uint64_t entered_ = 0;  ///< The position in `entries_` of the first that has yet to enter.
  std::uint64_t taken_ = 0;
  std::uint64_t counted_ = 0;
  std::uint64_t elementsTaken_ = 0;
  std::size_t termBytes_ = 0;  ///< Of all terms that it has added to the dictionary.
  Content content_;
  MatchQueue queue_;
  std::uint64_t sent_ = 0;  ///< The position of the first match that has not been sent, and then of its terms.
  std::uint64_t sentTerms_ = 0;
};

}  // namespace weir
