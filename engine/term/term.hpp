#pragma once

#include <cstdint>
#include <span>

#include "engine/term/datatype.hpp"
#include "engine/term/term_view.hpp"

namespace weir {

/// The header of a term in a Dictionary. The key follows it in memory.
struct TermRecord {
  std::uint32_t hash;
  std::uint32_t keySize;
  std::uint32_t textSize;
  Datatype datatype;
  bool marked;
  std::uint8_t tag;  ///< More of the hash.
};

/// The 64-bit id of a term: the address of its record, so reading it needs no look-up. Equal terms of one dictionary
/// have equal ids. Ids differ from run to run, so no result may depend on their order. The default is "unbound".
class Term {
public:
  constexpr Term() = default;
  explicit Term(TermRecord* record) : record_(record) {}

  explicit operator bool() const { return record_ != nullptr; }
  bool operator==(const Term&) const = default;
  [[nodiscard]] std::uint64_t id() const { return reinterpret_cast<std::uintptr_t>(record_); }

  [[nodiscard]] TermView view() const { return record_ ? TermView({key(), record_->keySize}) : TermView(); }

  /// The IRI, label or lexical form of a bound term.
  [[nodiscard]] std::string_view text() const { return {key() + (*key() == '_' ? 2 : 1), record_->textSize}; }

  [[nodiscard]] Datatype datatype() const { return record_ ? record_->datatype : Datatype::NotLiteral; }

  /// Keeps the term through the dictionary's next sweep.
  void mark() const {
    if (record_) record_->marked = true;
  }

  friend std::size_t hash_value(Term term) { return term.id(); }

private:
  [[nodiscard]] const char* key() const { return reinterpret_cast<const char*>(record_ + 1); }

  TermRecord* record_ = nullptr;
};

/// A solution: one term for each column.
using Row = std::span<const Term>;

/// How many copies of a row are added, or taken away if negative.
using Weight = std::int64_t;

}  // namespace weir
