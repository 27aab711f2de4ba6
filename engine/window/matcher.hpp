#pragma once

#include <bitset>
#include <vector>

#include "engine/expression/expression.hpp"
#include "engine/split/part.hpp"
#include "engine/stream/stream_types.hpp"
#include "engine/table/pattern_shape.hpp"
#include "engine/table/row_table.hpp"
#include "engine/window/match_queue.hpp"

namespace weir {

/// Lets through the rows that have one of some keys.
struct Gate {
  explicit Gate(Columns keyColumns) : columns(std::move(keyColumns)), keys(columns.size()) {}

  [[nodiscard]] bool admits(Row row) const {
    PatternRow key;
    gather(row, columns, key.data());
    return keys.find({key.data(), columns.size()}) != noSlot;
  }

  Columns columns;
  RowTable keys;  ///< Its owner keeps their terms alive.
};

/// A triple pattern that reads a window. With no subject, it matches each element once.
struct WindowPattern {
  PatternShape shape;
  Term windowName;
  bool matchesMetadata = false;
  Delta* inbox = nullptr;

  // Rows that fail these are not even kept.
  std::vector<const Expression*> filters;
  const Gate* gate = nullptr;
  std::bitset<PatternShape::PartCount> testedColumns;  ///< Those that they read.

  /// It has no test, and its columns are just the variables among subject, predicate and object. The matcher sets it.
  bool isPlain = false;
  bool isPlainButForOwner = false;

  /// In a part of a split query, the matches whose key belongs to another are dropped first of all.
  Part owner;
  PatternShape::PartName keyPart = PatternShape::Subject;
};

/// Matches elements against patterns. It compares constants as text, and interns only what a variable binds.
class Matcher {
public:
  explicit Matcher(Dictionary& dictionary) : dictionary_(dictionary) {}

  void add(WindowPattern pattern);

  /// Puts a gate before the patterns that have this inbox.
  void setGate(const Delta& inbox, const Gate& gate);

  /// Whether an element can match even if it has no triples.
  [[nodiscard]] bool readsElements() const { return !ofElements_.empty() || !ofMetadata_.empty(); }

  /// The element's triples have the numbers from `first`. Its name and metadata get the number `last`.
  /// Some terms of the matches stay unbound until `resolve`, and the element must live until then.
  void match(const StampedElement& element, std::uint64_t first, std::uint64_t last, MatchQueue& queue);

  [[nodiscard]] std::size_t unresolved() const { return pending_.size(); }
  void resolve(MatchQueue& queue) { pending_.resolve(dictionary_, queue); }

private:
  class Scan;
  class LazyScan;

  struct WithPredicate {
    std::string_view key;
    std::vector<WindowPattern> patterns;
  };

  void matchTriple(const WindowPattern& pattern, const Statement& triple, std::uint64_t number, LazyScan& scan,
                   MatchQueue& queue);

  Dictionary& dictionary_;
  PendingTerms pending_;
  std::vector<WithPredicate> byPredicate_;
  std::vector<WindowPattern> anyPredicate_;
  std::vector<WindowPattern> ofMetadata_;
  std::vector<WindowPattern> ofElements_;
};

}  // namespace weir
