#pragma once

#include "engine/engine_state.hpp"
#include "engine/replica/layouts.hpp"
#include "engine/split/merger.hpp"

namespace weir {

/// What the replica's files share.
class Replica::Core final : public Replication {
public:
  /// A query as all replicas have it.
  struct Agreed {
    QueryEntry* entry = nullptr;
    saved::AgreedQueryRecord record;
    std::vector<QuerySnapshot> snapshots;  ///< One for each share.
    std::vector<ast::Warning> warnings;    ///< Those of its registration.
    std::unique_ptr<Merger> merger;        ///< Null unless it is split.
    bool isChanged = true;
  };

  /// A share at work here, which is ahead of what is agreed.
  struct Runner {
    QueryEntry entry;
    std::deque<Report> reports;
    std::vector<std::uint64_t> orders;

    // As of its last work.
    std::string state;
    std::string activity;
    saved::ShareReach reach;
    std::uint64_t evaluations = 0;
    std::uint64_t storeVersion = 0;
    bool hasToldOfFailure = false;
  };

  explicit Core(Engine& engine);
  ~Core() override;
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  [[nodiscard]] Instant now() const override { return time; }
  [[nodiscard]] const std::vector<QueryEntry*>& runners() const override { return runnerEntries; }

  // agreed_queries.cpp
  [[nodiscard]] bool isUnfinished(const QueryEntry& query, Instant through) const override;
  Agreed& agree(QueryEntry& query, saved::AgreedQueryRecord record);
  void applyWork(const Work& work);
  void passOn(Agreed& query, const Report& report, std::uint64_t order);
  void fail(Agreed& query, const std::string& error);
  void forgetShares(Agreed& query);
  static void refresh(Agreed& query);
  static std::vector<ShareStatus> sharesOf(const Agreed& query);

  // recording.cpp
  void noteConfigured(const Stream& stream) override;
  void noteStreamRemoved(const std::string& stream) override;
  void noteStoreChange(const StoreChange& change) override;
  void notePaused(QueryEntry& query, bool paused) override;
  void noteRegistered(QueryEntry& query) override;
  void noteRemoving(QueryEntry& query) override;
  void admit(QueryEntry& query, const saved::Registration& registration);
  void applyStep(saved::StepKind kind, saved::ByteReader& in);

  // runners.cpp
  void run(const std::vector<ShareId>& shares);
  Runner& startRunner(ShareId share);
  void startBeforeStoreChange(const std::vector<ShareId>& shares);
  void stopRunner(ShareId share);
  [[nodiscard]] saved::ShareReach reachOf(const Runner& runner) const;
  std::string takeWorkOf(Runner& runner, bool wantsAll);

  // replica_saving.cpp
  void takeEdits(Edits& edits) override;
  void restore();

  Engine& engine;
  Engine::State& state;
  Instant time = dawn;
  std::uint64_t storeVersion = 0;
  std::uint64_t sharesVersion = 0;
  std::map<std::uint64_t, Agreed> queries;  ///< By number.
  KeptRecords records;
  std::map<ShareId, std::unique_ptr<Runner>> running;
  std::vector<QueryEntry*> runnerEntries;
  std::optional<saved::ByteWriter> recording;
};

inline constexpr Shelf agreedQueries{RecordKind::Agreed, 1};

/// The last change to static data, while a share's saved state is from before it.
inline constexpr Shelf lastStoreChange{RecordKind::Agreed, 2};

inline ShareId shareOf(std::uint64_t query, std::size_t part) {
  return ShareId{shelfOwnerOf(query, part)};
}

inline std::uint64_t queryOf(ShareId share) {
  return static_cast<std::uint64_t>(share) & ((std::uint64_t{1} << partShift) - 1);
}

inline std::size_t partOf(ShareId share) {
  return static_cast<std::uint64_t>(share) >> partShift;
}

}  // namespace weir
