#pragma once

// What replicas send each other and save, field by field. Any change here needs a new format of the cluster.

#include "engine/replica/kept_records.hpp"
#include "engine/replica/replica.hpp"
#include "engine/saved/layouts.hpp"

namespace weir::saved {

/// What only a running share knows.
struct ShareActivity {
  std::string waitingOn;
  std::uint64_t memoryBytes = 0;
  Duration evaluationTime{};
  std::vector<ast::Warning> warnings;
  std::optional<Instant> unfinished;
  bool awaitsEndpoint = false;
};

/// How far a share has got, for the stream that its query publishes.
struct ShareReach {
  std::optional<Clock> clock;
  Instant progress = dawn;
  std::uint64_t order = 0;

  bool operator==(const ShareReach&) const = default;
};

struct WorkRecord {
  std::uint64_t storeVersion = 0;
  ShareReach reach;
  ShareActivity activity;
  std::vector<RecordEdit> edits;
  std::string reports;
  std::vector<std::uint64_t> orders;  ///< Each report's place among the elements of all streams.
};

struct ShareRecord {
  std::uint64_t storeVersion = 0;  ///< Of the static data that its saved state has seen.
  ShareReach reach;
  ShareActivity activity;
};

struct AgreedQueryRecord {
  std::uint64_t depth = 0;
  bool isPaused = false;
  std::optional<std::string> error;
  std::vector<ShareRecord> shares;
  std::uint64_t reports = 0;
  std::uint64_t rows = 0;
  std::string merger;
};

struct AgreedStreamRecord {
  std::string name;
  Stream::Silence silence;
  std::uint64_t agreedFirst = 0;
};

struct ReplicaRecord {
  Instant now = dawn;
  std::uint64_t storeVersion = 0;
  std::vector<AgreedStreamRecord> streams;
};

struct Registration {
  std::uint64_t number = 0;
  QueryRecord query;
  ProgramRecord program;
  std::uint64_t partitions = 1;
  std::vector<RecordEdit> state;  ///< With which each share starts.
};

enum class StepKind : std::uint8_t { Configure = 1, RemoveStream, ChangeStore, Pause, Register, RemoveQuery, End };

template <>
struct Layout<Rules> {
  static void of(auto& io, auto& it) { io(it.streamDefaults, it.maxStreams); }
};

template <>
struct Layout<Work> {
  static void of(auto& io, auto& it) { io(it.share, it.bytes); }
};

template <>
struct Layout<RetentionMark> {
  static void of(auto& io, auto& it) { io(it.stream, it.first); }
};

template <>
struct Layout<ShareActivity> {
  static void of(auto& io, auto& it) {
    io(it.waitingOn, it.memoryBytes, it.evaluationTime, it.warnings, it.unfinished, it.awaitsEndpoint);
  }
};

template <>
struct Layout<ShareReach> {
  static void of(auto& io, auto& it) { io(it.clock, it.progress, it.order); }
};

template <>
struct Layout<WorkRecord> {
  static void of(auto& io, auto& it) { io(it.storeVersion, it.reach, it.activity, it.edits, it.reports, it.orders); }
};

template <>
struct Layout<ShareRecord> {
  static void of(auto& io, auto& it) { io(it.storeVersion, it.reach, it.activity); }
};

template <>
struct Layout<AgreedQueryRecord> {
  static void of(auto& io, auto& it) { io(it.depth, it.isPaused, it.error, it.shares, it.reports, it.rows, it.merger); }
};

template <>
struct Layout<AgreedStreamRecord> {
  static void of(auto& io, auto& it) {
    io(it.name, it.silence.heardAt, it.silence.progressHeard, it.silence.isIdle, it.agreedFirst);
  }
};

template <>
struct Layout<ReplicaRecord> {
  static void of(auto& io, auto& it) { io(it.now, it.storeVersion, it.streams); }
};

template <>
struct Layout<Registration> {
  static void of(auto& io, auto& it) { io(it.number, it.query, it.program, it.partitions, it.state); }
};

}  // namespace weir::saved
