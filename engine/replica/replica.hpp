#pragma once

#include <map>
#include <span>

#include "engine/engine.hpp"

namespace weir {

/// A query's work, or one part's, which one node does.
enum class ShareId : std::uint64_t {};

/// The settings that decide what a change does. They travel with it, so that nodes agree even if their settings differ.
struct Rules {
  StreamSettings streamDefaults;
  std::uint64_t maxStreams = 0;
};

/// What a share has done since its last work: its reports, and the state from which another node can go on.
struct Work {
  ShareId share{};
  std::string bytes;
};

/// From here on a stream retains its elements.
struct RetentionMark {
  std::string stream;
  std::uint64_t first = 0;
};

/// Makes an engine one of several that are given the same changes in the same order, and so have the same streams,
/// static data and queries. Each evaluates only the shares that it is told to. What those do counts, for its own
/// listener too, only once it has come back through `applyWork`.
class Replica {
public:
  struct ShareStatus {
    ShareId id{};
    std::string query;
    bool isBusy = false;  ///< Its last work was in the middle of a long evaluation.
  };

  /// Restores the engine, which must be new and have records, and must outlive this. Throws DamagedError.
  explicit Replica(Engine& engine);
  ~Replica();
  Replica(const Replica&) = delete;
  Replica& operator=(const Replica&) = delete;

  /// The records that those of a single engine lack to be a replica's.
  static Edits recordsToAdopt(RecordSource& single, Instant now);

  // All replicas get these calls alike, and Engine::feed and Engine::complete.

  /// Comes before each change. Returns the time to give the engine, which never goes back.
  Instant begin(Instant time, const Rules& rules);
  void tick(std::span<const RetentionMark> marks);
  void applyWork(const Work& work);

  /// The other changes are made on one engine, between these two calls, and the result is applied to the rest. Static
  /// data and pauses may change only when each share's last work has taken all that its streams have.
  void startRecording();
  std::string takeRecording();
  void applyRecording(std::string_view bytes);

  // These are each replica's own.

  /// Evaluates these shares and no others. One that is new here goes on from its last work.
  void run(const std::vector<ShareId>& shares);

  /// That of the shares which have something to report, or with `all` of those that have changed in any way.
  std::vector<Work> takeWork(bool all);

  /// Lets the streams forget what is saved and beyond their retention.
  void trim();
  [[nodiscard]] std::vector<RetentionMark> movedRetentionMarks() const;

  /// Whether a tick could move a stream, and whether that could make a report.
  enum class ClockUse { None, Streams, Queries };
  [[nodiscard]] ClockUse clockUse() const;

  /// Of the queries that have not failed, in the order of their ids.
  [[nodiscard]] std::vector<ShareStatus> shares() const;

  /// Changes whenever that list does.
  [[nodiscard]] std::uint64_t sharesVersion() const;

  /// The shares of the chosen queries and of all that lead to them. An item's work depends on that of earlier items.
  using Chooser = std::function<bool(const QueryStatus&)>;
  [[nodiscard]] std::vector<std::vector<ShareStatus>> stagesOf(const Chooser& isChosen) const;

  /// The plans of the query's shares that run here.
  [[nodiscard]] std::vector<PlanNode> plansOf(const std::string& query) const;

  class Core;

private:
  std::unique_ptr<Core> core_;
};

}  // namespace weir
