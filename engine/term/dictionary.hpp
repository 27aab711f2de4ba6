#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/term/term_arena.hpp"

namespace weir {

/// Owns the terms, one copy of each. They are freed by mark and sweep: every holder marks its terms, then `sweep`
/// frees the others. Unlike reference counts, this costs nothing when a row is copied.
class Dictionary {
public:
  Dictionary();
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;

  /// "No term" gives the unbound term.
  Term intern(TermView term);
  Term intern(std::string_view key) { return intern(TermView(key)); }

  /// The same for many, none of them "no term". It is quicker, since their cache misses overlap.
  void intern(std::span<const TermView> terms, Term* out);

  /// Unbound if the term is not here.
  [[nodiscard]] Term find(TermView term) const;

  /// Whether enough has been added since the last sweep to pay for another.
  [[nodiscard]] bool wantsSweep() const { return bytes_ >= sweepAt_; }

  void sweep();

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t termBytes() const { return bytes_; }

private:
  [[nodiscard]] std::size_t slotOf(std::string_view key, std::uint64_t hash) const;
  Term intern(TermView term, std::uint64_t hash);
  void grow();
  void place(TermRecord* record);

  TermArena arena_;

  // Open addressing. A probe reads the compact tags, and a record only where the tag matches.
  std::vector<std::uint8_t> tags_;
  std::vector<TermRecord*> slots_;  ///< Meaningless where the tag is zero.
  std::size_t size_ = 0;
  std::size_t bytes_ = 0;
  std::size_t sweepAt_;
};

}  // namespace weir
