#pragma once

// A query as records, and back.

#include <array>
#include <map>

#include "engine/catalog/catalog.hpp"
#include "engine/saved/layouts.hpp"

namespace weir::saved {

inline constexpr std::array shelvesOfRunningQuery{RecordKind::Carry, RecordKind::Draws, RecordKind::Fetched};

QueryRecord recordOf(const QueryEntry& entry);
ProgramRecord programOf(const QueryEntry& entry);

/// Adds the edits for what has changed as the query ran. `lastState` is its QueryState record, which this updates.
void saveQueryState(Edits& edits, const QueryEntry& entry, std::string& lastState);

/// As it was registered, and without its streams.
std::unique_ptr<QueryEntry> entryOf(std::uint64_t number, QueryRecord query, ProgramRecord program);

/// Throws DamagedError.
ast::Query parseSaved(const QueryEntry& query);

template <class Record>
std::map<std::uint64_t, Record> readAll(RecordSource& records, Shelf shelf) {
  std::map<std::uint64_t, Record> all;
  records.read(shelf, 0, [&](std::uint64_t number, const std::string& bytes) {
    all.emplace(number, decode<Record>(bytes));
    return true;
  });
  return all;
}

}  // namespace weir::saved
