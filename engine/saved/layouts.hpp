#pragma once

// The records of state, field by field. Any change here needs a new format version and a migration.

#include "engine/query/continuous_query.hpp"
#include "engine/saved/bytes.hpp"
#include "grammar/program.hpp"

namespace weir::saved {

struct EngineRecord {
  Counters counters;
  std::uint64_t streamsCreated = 0;
  std::uint64_t queriesRegistered = 0;

  // To tell a lost record from a deleted one.
  std::uint64_t streams = 0;
  std::uint64_t queries = 0;
  std::uint64_t quads = 0;
};

struct StreamRecord {
  Stream::Snapshot stream;
  bool exists = false;
  bool wasFed = false;
};

struct QueryRecord {
  std::string text;
  std::string base;
  std::vector<std::string> rangedOver;
  ReportHead head;
  ast::StreamOperator streamOperator = ast::StreamOperator::Rstream;
  std::vector<std::string> streams;
  std::string publishes;
  std::vector<ast::Warning> warnings;
};

/// What a query in Tequila or XaLib has beside its QueryRecord.
struct ProgramRecord {
  ast::Language language = ast::Language::Sparql;
  std::vector<ast::Import> imports;
  std::optional<ast::RowStyle> rowStyle;
};

struct QueryStateRecord {
  std::uint64_t depth = 0;
  std::optional<std::string> error;
  QuerySnapshot query;
};

template <>
struct Layout<EngineRecord> {
  static void of(auto& io, auto& it) {
    io(it.counters.order, it.counters.blankScope, it.streamsCreated, it.queriesRegistered, it.streams, it.queries,
       it.quads);
  }
};

template <>
struct Layout<StreamSettings> {
  static void of(auto& io, auto& it) {
    io(it.clock, it.timePredicate, it.lateness, it.idle, it.maxAhead, it.retention);
  }
};

template <>
struct Layout<StreamRecord> {
  static void of(auto& io, auto& it) {
    auto& stream = it.stream;
    io(stream.name, it.exists, it.wasFed, stream.settings);
    io(stream.progress, stream.latest, stream.first, stream.last, stream.buffered);
    io(stream.elements, stream.triples, stream.late);
  }
};

template <>
struct Layout<ast::Warning> {
  static void of(auto& io, auto& it) { io(it.text, it.position.line, it.position.column); }
};

template <>
struct Layout<QueryRecord> {
  static void of(auto& io, auto& it) {
    io(it.head.source, it.text, it.base, it.rangedOver, it.head.kind, it.head.variables, it.streamOperator, it.streams,
       it.publishes, it.warnings);
  }
};

template <>
struct Layout<ast::Import> {
  static void of(auto& io, auto& it) { io(it.path, it.text); }
};

template <>
struct Layout<ast::RowStyle::Prefix> {
  static void of(auto& io, auto& it) { io(it.name, it.iri); }
};

template <>
struct Layout<ast::RowStyle> {
  static void of(auto& io, auto& it) { io(it.start, it.end, it.prefixes); }
};

template <>
struct Layout<ProgramRecord> {
  static void of(auto& io, auto& it) { io(it.language, it.imports, it.rowStyle); }
};

template <>
struct Layout<Schedule::Move> {
  static void of(auto& io, auto& it) { io(it.instant, it.closing); }
};

template <>
struct Layout<QuerySnapshot::Place> {
  static void of(auto& io, auto& it) {
    io(it.stream, it.marks.start, it.marks.oldest, it.marks.evaluated, it.marks.settled, it.position,
       it.marks.triplesTaken);
  }
};

template <>
struct Layout<QueryStateRecord> {
  static void of(auto& io, auto& it) {
    auto& query = it.query;
    auto& counts = query.counts;
    io(it.depth, it.error, query.isPaused, query.done);
    io(counts.elements, counts.late, counts.evaluations, counts.reports, counts.rows);
    io(query.lastEvaluation, query.evaluatedAt, query.settledAt, query.lastAnswer, query.solutionsConstructed);
    io(query.places);
  }
};

template <>
struct Layout<Carry::Solution> {
  static void of(auto& io, auto& it) { io(it.weight, it.keys); }
};

template <>
struct Layout<Carry> {
  static void of(auto& io, auto& it) { io(it.variables, it.solutions); }
};

template <>
struct Layout<DrawBook::Entry> {
  static void of(auto& io, auto& it) { io(it.solution, it.draw); }
};

}  // namespace weir::saved
