#pragma once

// The engine's state is saved as records of bytes. Where they are kept is its owner's business.

#include <compare>
#include <cstdint>
#include <functional>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace weir {

/// Saved state is not what was written.
class DamagedError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// These numbers are part of the data format, which docs/storage.md describes.
enum class RecordKind : std::uint8_t {
  Engine = 1,
  Static = 2,
  Stream = 3,
  Elements = 4,
  Waiting = 5,
  Query = 6,
  QueryState = 7,
  Carry = 8,
  Draws = 9,
  Reports = 10,
  Receipts = 11,
  Commit = 12,
  Program = 13,
  Registry = 14,
  Fetched = 15,
  Agreed = 16,
  Cluster = 17,
};

/// The records of one kind that belong to one stream or query, or with the owner 0 to the whole.
struct Shelf {
  RecordKind kind;
  std::uint64_t owner = 0;

  auto operator<=>(const Shelf&) const = default;
};

struct Edit {
  Shelf shelf;
  std::uint64_t first = 0;
  std::uint64_t last = 0;

  /// Makes the record `first`, on any thread. If empty, the records from `first` through `last` are erased.
  std::function<std::string()> content;
};

/// Changes to records, to be made in order, and all or none.
class Edits {
public:
  static constexpr std::uint64_t highest = std::numeric_limits<std::int64_t>::max();

  void putLater(Shelf shelf, std::uint64_t number, std::function<std::string()> content) {
    list_.push_back({shelf, number, number, std::move(content)});
  }

  /// The bytes are handed out once.
  void put(Shelf shelf, std::uint64_t number, std::string bytes) {
    putLater(shelf, number, [bytes = std::move(bytes)]() mutable { return std::move(bytes); });
  }

  void erase(Shelf shelf, std::uint64_t number) { list_.push_back({shelf, number, number, {}}); }
  void eraseAfter(Shelf shelf, std::uint64_t last) { list_.push_back({shelf, last + 1, highest, {}}); }
  void eraseThrough(Shelf shelf, std::uint64_t last = highest) { list_.push_back({shelf, 0, last, {}}); }

  void append(Edits later) {
    list_.insert(list_.end(), std::move_iterator(later.list_.begin()), std::move_iterator(later.list_.end()));
  }

  [[nodiscard]] const std::vector<Edit>& list() const { return list_; }

private:
  std::vector<Edit> list_;
};

class RecordSource {
public:
  /// Returns whether to go on.
  using Visitor = std::function<bool(std::uint64_t number, std::string bytes)>;

  virtual ~RecordSource() = default;

  /// Visits a shelf's records in order, starting at the number `from`. A visitor must not read.
  virtual void read(Shelf shelf, std::uint64_t from, const Visitor& visit) = 0;
};

}  // namespace weir
