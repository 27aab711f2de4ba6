#include "engine/saved/queries.hpp"

#include "grammar/parse.hpp"

namespace weir::saved {
namespace {

/// As deep as the setting max-depth can be, since it may have been lowered since the query was registered.
constexpr std::size_t deepestQuery = 512;

}  // namespace

QueryRecord recordOf(const QueryEntry& entry) {
  const QueryStatus& status = entry.status;
  return {status.text,           entry.base,     entry.rangedOver, *status.head,
          status.streamOperator, status.streams, status.publishes, status.warnings};
}

ProgramRecord programOf(const QueryEntry& entry) {
  return {entry.status.language, entry.imports, entry.status.head->rowStyle};
}

void saveQueryState(Edits& edits, const QueryEntry& entry, std::string& lastState) {
  const QueryStatus& status = entry.status;
  const std::uint64_t owner = entry.shelfOwner();
  QueryStateRecord state{entry.depth};
  if (entry.running) {
    state.query = entry.running->snapshot();
  } else {
    state.error = status.error;
    state.query.done = status.progress.value_or(dawn);
    state.query.counts = {status.elements, status.late, status.evaluations, status.reports, status.rows};
  }
  if (std::string bytes = encode(state); bytes != lastState) {
    lastState = bytes;
    edits.put({RecordKind::QueryState}, owner, std::move(bytes));
    for (const RecordKind kind : shelvesOfRunningQuery) {
      if (!entry.running) edits.eraseThrough({kind, owner});
    }
  }
  if (!entry.running) return;

  const Shelf carry{RecordKind::Carry, owner};
  const Shelf draws{RecordKind::Draws, owner};
  if (entry.remote) entry.remote->takeEdits(edits, {RecordKind::Fetched, owner});
  if (entry.running->takeCarryChanged()) {
    entry.running->hasCarry() ? edits.put(carry, 0, encode(entry.running->carry())) : edits.erase(carry, 0);
  }
  for (const auto& [number, draw] : entry.running->execution().draws().takeChanges()) {
    draw ? edits.put(draws, number, encode(*draw)) : edits.erase(draws, number);
  }
}

std::unique_ptr<QueryEntry> entryOf(std::uint64_t number, QueryRecord query, ProgramRecord program) {
  query.head.rowStyle = std::move(program.rowStyle);
  auto entry = std::make_unique<QueryEntry>();
  entry->status = {.number = number,
                   .name = query.head.source,
                   .text = std::move(query.text),
                   .head = std::make_shared<const ReportHead>(query.head),
                   .streamOperator = query.streamOperator,
                   .streams = std::move(query.streams),
                   .publishes = std::move(query.publishes),
                   .warnings = std::move(query.warnings),
                   .language = program.language};
  entry->imports = std::move(program.imports);
  entry->base = std::move(query.base);
  entry->rangedOver = std::move(query.rangedOver);
  return entry;
}

/// A query keeps what it imported, whatever has become of the files.
ast::Query parseSaved(const QueryEntry& query) {
  const auto importer = [&](const std::string& path) {
    const auto found = std::ranges::find(query.imports, path, &ast::Import::path);
    requireIntact(found != query.imports.end(), "a file that a query imports is missing");
    return std::optional(found->text);
  };
  try {
    return parseQuery(query.status.text, {query.base, deepestQuery, query.status.language, importer});
  } catch (const InputError& error) {
    throw DamagedError("the query \"" + query.status.name + "\" cannot be read: " + error.what());
  }
}

}  // namespace weir::saved
