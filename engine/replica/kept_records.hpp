#pragma once

#include <map>
#include <optional>
#include <set>

#include "engine/saved/bytes.hpp"

namespace weir {

/// An Edit whose bytes are made, so that it can be sent.
struct RecordEdit {
  Shelf shelf{RecordKind::Engine};
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  std::optional<std::string> bytes;
};

template <>
struct saved::Layout<RecordEdit> {
  static void of(auto& io, auto& it) { io(it.shelf.kind, it.shelf.owner, it.first, it.last, it.bytes); }
};

std::vector<RecordEdit> madeOf(const Edits& edits);

/// Records that are kept in memory, so that they can be read before they are saved.
class KeptRecords final : public RecordSource {
public:
  void read(Shelf shelf, std::uint64_t from, const Visitor& visit) override;

  /// Takes over a shelf that is saved.
  void load(RecordSource& saved, Shelf shelf);

  void put(Shelf shelf, std::uint64_t number, std::string bytes);
  void erase(Shelf shelf, std::uint64_t first = 0, std::uint64_t last = Edits::highest);
  void apply(RecordEdit edit);

  /// One edit for each record that has changed, however often.
  void takeEdits(Edits& edits);

private:
  using Key = std::pair<Shelf, std::uint64_t>;

  std::map<Key, std::string> records_;
  std::set<Key> changed_;
};

}  // namespace weir
