#include "engine/replica/kept_records.hpp"

#include <utility>

namespace weir {

std::vector<RecordEdit> madeOf(const Edits& edits) {
  std::vector<RecordEdit> made;
  made.reserve(edits.list().size());
  for (const Edit& edit : edits.list()) {
    made.push_back({edit.shelf, edit.first, edit.last, edit.content ? std::optional(edit.content()) : std::nullopt});
  }
  return made;
}

void KeptRecords::read(Shelf shelf, std::uint64_t from, const Visitor& visit) {
  for (auto at = records_.lower_bound({shelf, from}); at != records_.end() && at->first.first == shelf; ++at) {
    if (!visit(at->first.second, at->second)) return;
  }
}

void KeptRecords::load(RecordSource& saved, Shelf shelf) {
  saved.read(shelf, 0, [&](std::uint64_t number, std::string bytes) {
    records_[{shelf, number}] = std::move(bytes);
    return true;
  });
}

void KeptRecords::put(Shelf shelf, std::uint64_t number, std::string bytes) {
  records_[{shelf, number}] = std::move(bytes);
  changed_.insert({shelf, number});
}

void KeptRecords::erase(Shelf shelf, std::uint64_t first, std::uint64_t last) {
  for (auto at = records_.lower_bound({shelf, first}); at != records_.end() && at->first <= Key(shelf, last);) {
    changed_.insert(at->first);
    at = records_.erase(at);
  }
}

void KeptRecords::apply(RecordEdit edit) {
  edit.bytes ? put(edit.shelf, edit.first, *std::move(edit.bytes)) : erase(edit.shelf, edit.first, edit.last);
}

void KeptRecords::takeEdits(Edits& edits) {
  for (const Key& key : std::exchange(changed_, {})) {
    const auto found = records_.find(key);
    found == records_.end() ? edits.erase(key.first, key.second) : edits.put(key.first, key.second, found->second);
  }
}

}  // namespace weir
