#pragma once

#include <coroutine>

#include "server/runtime/job_queue.hpp"
#include "server/runtime/task.hpp"
#include "server/storage/input.hpp"
#include "server/storage/storage.hpp"

namespace weir::server {

struct ClusterView;

/// The cluster cannot take the request now, and the sender should try again.
class Unavailable : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// What a read must be up to date with.
struct Scope {
  enum class Kind {
    Data,        ///< Streams as they are fed, the catalogue and static data, which every kind includes.
    Query,       ///< The work of the named query.
    Stream,      ///< That of the query which publishes the named stream.
    Readers,     ///< That of the queries which follow from the named stream.
    Publishers,  ///< That of all queries which publish a stream.
    Overview,    ///< That of all queries, as far as it comes soon.
    Connectors,
  };

  Kind kind = Kind::Data;
  std::string name;
};

/// Owns the engine, and keeps what it does: in the data folder, or in a cluster's log. Neither a reply nor a report
/// gets out before it is kept. It lives on the engine's thread.
class Journal {
public:
  /// Awaiting this waits until something is kept, and throws if it is not.
  struct Saving {
    Journal* journal;
    bool waits;
    std::uint64_t ticket = 0;

    [[nodiscard]] bool await_ready() const { return !waits; }
    void await_suspend(std::coroutine_handle<> task) const { journal->suspend(task, ticket); }
    void await_resume() const {
      if (waits) journal->conclude(ticket);
    }
  };

  struct Hooks {
    std::function<void()> wake;      ///< Asks for a `step`, from another thread.
    std::function<void()> turnAway;  ///< Resumes the tasks that wait for the engine, for `requireEngine` to refuse.
    std::function<void(std::size_t)> noteUnderWay;  ///< The bytes of input that wait to be applied.
    std::function<void()> declare;                  ///< Applies the configuration file to the recovered engine.
  };

  enum class Health { Ok, CannotWrite, NoJetStream };

  virtual ~Journal() = default;

  /// Makes the engine from what is kept.
  virtual void recover(EngineOptions options, Hooks hooks) = 0;
  virtual Engine& engine() = 0;

  /// Resumes a task, now or when its turn has come. Resumed, it calls `throwIfRefused`.
  virtual void run(std::coroutine_handle<> task, Access /*access*/) { task.resume(); }
  virtual void throwIfRefused() {}

  /// While others wait for this node, it must start no one-shot query.
  [[nodiscard]] virtual bool isWaitedFor() const { return false; }

  /// For a task that has changed the engine or the registry.
  virtual Saving saved() = 0;

  /// For a task that has only read elements.
  virtual Saving published() = 0;

  /// Has the input applied and kept. The outcome must outlive the wait.
  virtual Saving deliver(std::shared_ptr<const Input> input, InputOutcome& outcome) = 0;

  /// Does what has become due. Inside a one-shot query, that is only what the engine allows then.
  virtual void step(bool isInsideAnswer) = 0;

  /// Moves time on, and returns whether the engine has put work aside.
  virtual bool tick() = 0;

  /// The engine has done what could not be kept, and is of no use until `rollBack`, which throws if it cannot be made
  /// again.
  [[nodiscard]] virtual bool mustRollBack() const = 0;
  virtual void rollBack() = 0;

  /// Throws StorageError or Unavailable unless the health is Ok.
  virtual void requireWritable() const = 0;

  /// Keeps what is left if the engine `isWhole`, and ends every task that waits.
  virtual void stop(bool isWhole) = 0;

  /// Ends once the engine shows all that any node had acknowledged.
  virtual Task<bool> catchUp(Scope /*scope*/) { co_return true; }

  virtual Task<PlanNode> plan(std::string query) { co_return engine().plan(query); }

  /// Null unless this is a node of a cluster.
  [[nodiscard]] virtual std::shared_ptr<const ClusterView> cluster() { return nullptr; }

  // These are for any thread.

  [[nodiscard]] virtual Health health() const = 0;
  [[nodiscard]] virtual Storage::Figures figures() const = 0;

  /// Throws Unavailable if a task would wait for a recovery that cannot go on.
  virtual void requireEngine() const {}

protected:
  virtual void suspend(std::coroutine_handle<> task, std::uint64_t ticket) = 0;
  virtual void conclude(std::uint64_t ticket) = 0;
};

}  // namespace weir::server
