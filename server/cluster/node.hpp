#pragma once

#include <algorithm>
#include <list>

#include "server/cluster/agenda.hpp"
#include "server/cluster/cache.hpp"
#include "server/cluster/checkpoints.hpp"
#include "server/cluster/leases.hpp"
#include "server/cluster/log_reader.hpp"
#include "server/cluster/log_writer.hpp"
#include "server/routes/services.hpp"

namespace weir::server::cluster {

/// The journal of a server in a cluster. All nodes apply one log in JetStream to their engines, and nothing counts
/// until it has come back from there. docs/cluster-design.md has the whole picture.
class Node final : public Journal {
public:
  explicit Node(Services& services);
  ~Node() override;
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;

  // node.cpp
  void recover(EngineOptions options, Hooks hooks) override;
  Engine& engine() override { return *engine_; }
  void step(bool isInsideAnswer) override;
  bool tick() override;
  [[nodiscard]] bool mustRollBack() const override { return mustRebuild_; }
  void rollBack() override;
  void stop(bool isWhole) override;
  [[nodiscard]] Storage::Figures figures() const override { return cache_.figures(); }

  // node_session.cpp
  [[nodiscard]] Health health() const override;
  void requireWritable() const override;
  void requireEngine() const override;
  [[nodiscard]] std::shared_ptr<const ClusterView> cluster() override;

  // node_waiting.cpp
  Saving published() override { return {this, false}; }
  Saving deliver(std::shared_ptr<const Input> input, InputOutcome& outcome) override;

  // node_reading.cpp
  Task<bool> catchUp(Scope scope) override;
  Task<PlanNode> plan(std::string query) override;

  // node_changing.cpp
  void run(std::coroutine_handle<> task, Access access) override;
  void throwIfRefused() override;
  [[nodiscard]] bool isWaitedFor() const override { return isHolding_ && health() == Health::Ok; }
  Saving saved() override;

private:
  /// From a Join until the Leave.
  struct Stay {
    Stay(Node& node, Session given);

    const Session session;
    LogWriter writer;
    Leases leases;
  };

  enum class Fate { Open, Applied, Void, Unknown };

  /// An entry of this node's that someone waits for.
  struct Sent {
    std::shared_ptr<const Input> input;
    InputOutcome* outcome = nullptr;
    Fate fate = Fate::Open;
    Turn turn = 0;
    std::vector<std::string> answers;
  };

  /// Keeps track of an entry for a scope.
  class Sending {
  public:
    Sending(Node& node, Entry::Content content);
    ~Sending() { node_.sent_.erase(ticket_); }
    Sending(const Sending&) = delete;
    Sending& operator=(const Sending&) = delete;

    const Sent* operator->() const { return &node_.sent_.at(ticket_); }

  private:
    Node& node_;
    std::uint64_t ticket_;
  };

  using Condition = std::function<bool()>;

  /// Awaiting this goes on after the first step at which the condition holds, or throws Stopping.
  struct Until {
    Node* node;
    const Condition* condition;

    [[nodiscard]] bool await_ready() const { return node->isStopping_ || (*condition)(); }
    void await_suspend(std::coroutine_handle<> task) const { node->waiters_.emplace_back(*condition, task); }
    void await_resume() const {
      if (node->isStopping_) throw Stopping();
    }
  };

  /// A task that wants to change the engine.
  struct Change {
    std::function<void()> run;  ///< Empty once it has run, or been refused.
    Access access = Access::Changes;
    Steady::time_point since = Steady::now();
    bool isOver = false;
    std::exception_ptr error;  ///< For those who wait for it to be saved.
  };

  /// What came of waiting for other nodes.
  struct Heard {
    bool isComplete = false;
    std::vector<std::string> answers;
  };

  struct Hearing {
    Replica::Chooser isChosen;
    std::string question;
    bool needsEveryMember = false;
    bool needsRest = false;  ///< No share may be in the middle of an evaluation.
    Condition givesUp;
  };

  // node.cpp
  void rebuild();
  void restore();
  void condemn(const std::string& reason);
  void stepUntil(const Condition& condition);
  void followRoster();
  void sendOutput();
  void sendTick();
  void saveCache(bool waits);
  [[nodiscard]] bool isCacheBehind() const;

  // node_session.cpp
  void join();
  void endStay(Fate fate);
  void noteMembers();
  [[nodiscard]] bool isOwn(const Entry& entry) const { return stay_ && entry.sender == stay_->session; }
  [[nodiscard]] bool isCoordinator() const { return stay_ && progress_.roster.isCoordinator(stay_->session); }

  // node_applying.cpp
  void applyLog();
  [[nodiscard]] bool agreesWith(Reading other) const;
  void takeMessage(std::string_view message);
  void applyEntry(const Entry& entry);
  bool apply(const Entry& entry, const Join& join);
  bool apply(const Entry& entry, const Leave& leave);
  bool apply(const Entry& entry, const Feed& feed);
  bool apply(const Entry& entry, const Tick& tick);
  bool apply(const Entry& entry, const Sync& sync);
  bool apply(const Entry& entry, const Output& output);
  bool apply(const Entry& entry, const Hold& hold);
  bool apply(const Entry& entry, const Floor& floor);
  bool apply(const Entry& entry, const Release& release);
  void followShares();

  // node_waiting.cpp
  void suspend(std::coroutine_handle<> task, std::uint64_t ticket) override;
  void conclude(std::uint64_t ticket) override;
  std::uint64_t send(Entry::Content content, Sent sent);
  Until until(const Condition& condition) { return {this, &condition}; }
  [[nodiscard]] bool hasWaitedInVain(Steady::time_point since) const;
  void resumeWaiters();

  // node_reading.cpp
  Task<Heard> hear(Hearing hearing);
  [[nodiscard]] Replica::Chooser chooserFor(const Scope& scope);
  [[nodiscard]] std::optional<std::string> answerTo(const std::string& question) const;

  // node_changing.cpp
  void startChange(const std::shared_ptr<Change>& change);
  Task<bool> makeChange(std::shared_ptr<Change> change);
  Task<bool> holdAndRun(std::shared_ptr<Change> change);
  Task<bool> bringToRest(std::shared_ptr<Change> change);
  Release runOnFloor(Change& change);
  void refuse(Change& change, const std::string& reason);
  void refuseOverdueChanges();

  Services& services_;
  Log& log_;
  const std::string name_;
  Cache cache_;
  JetStream jetStream_;
  EngineOptions options_;
  Rules rules_;
  Hooks hooks_;

  // What follows from the log.
  std::optional<Engine> engine_;
  std::optional<Replica> replica_;
  Progress progress_;
  std::deque<std::uint64_t> digests_;  ///< At its position, and at those just before.
  Agenda agenda_;
  std::uint64_t sharesVersion_ = 0;

  // Its way to the cache.
  Edits reportEdits_;
  std::uint64_t savedPosition_ = 0;
  std::uint64_t savedWeight_ = 0;
  std::optional<std::uint64_t> savingWeight_;
  Steady::time_point nextSave_;

  std::optional<CatchingUp> catchingUp_;
  std::optional<LogReader> reader_;
  std::optional<Checkpointer> checkpointer_;
  std::uint64_t joinsAt_ = 0;  ///< The position that was the log's end when it began to read.
  std::optional<Session> lastSession_;
  std::unique_ptr<Stay> stay_;  ///< Only the engine's thread sets it, under `stayMutex_`.
  mutable std::mutex stayMutex_;
  std::atomic<bool> isMember_ = false;
  std::atomic<bool> isHindered_ = false;  ///< It is trying to recover, and cannot.
  std::atomic<bool> cacheFails_ = false;

  std::map<ShareId, Turn> tenures_;  ///< Of the shares that run here, since when.
  bool rosterHasChanged_ = false;
  bool owesFullOutput_ = false;
  std::vector<std::pair<Turn, std::string>> questions_;
  std::optional<std::uint64_t> outputTicket_;
  std::optional<std::uint64_t> tickTicket_;
  Steady::time_point lastFullOutput_;
  Steady::time_point lastTick_;

  std::uint64_t lastTicket_ = 0;
  std::map<std::uint64_t, Sent> sent_;
  std::size_t bytesUnderWay_ = 0;
  std::list<std::pair<Condition, std::coroutine_handle<>>> waiters_;
  std::list<std::shared_ptr<Change>> changes_;  ///< The first has its turn.
  std::shared_ptr<Change> running_;
  std::map<std::uint64_t, std::shared_ptr<Change>> awaited_;
  std::exception_ptr refusal_;
  bool isHolding_ = false;
  bool isAhead_ = false;  ///< The engine has a change that the log does not yet have.
  bool isInsideAnswer_ = false;
  bool hasStarted_ = false;
  bool mustRebuild_ = false;
  bool isStopping_ = false;
};

}  // namespace weir::server::cluster
