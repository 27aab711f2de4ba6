#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/errors.hpp"
#include "engine/limits.hpp"
#include "engine/query/query_types.hpp"
#include "engine/saved/records.hpp"
#include "engine/store/graph_target.hpp"
#include "engine/stream/stream_types.hpp"

namespace weir {

namespace ast {
struct Update;
}

struct RemoteAnswer;
struct RemoteAnswers;
struct RemoteRequest;

/// Hears what the engine does, during the call that causes it. It must not call the engine.
class EngineListener {
public:
  virtual ~EngineListener() = default;

  /// Comes before the query's first report. For a replaced query, it follows `onQueryRemoved`.
  virtual void onQueryStarted(const QueryStatus& /*query*/) {}
  virtual void onQueryRemoved(const std::string& /*query*/) {}
  virtual void onQueryFailed(const std::string& /*query*/, const std::string& /*error*/) {}

  /// The report's memory is used again after the call. Its query is `report.head->source`.
  virtual void onReport(const Report& /*report*/) {}

  /// More elements of the stream can be read.
  virtual void onElements(const std::string& /*stream*/) {}
  virtual void onStreamRemoved(const std::string& /*stream*/) {}
};

struct EngineOptions {
  StreamSettings streamDefaults;

  /// What each stream retains at most, apart from elements that a query has yet to take.
  std::size_t retainedBytes = std::size_t{64} << 20;

  /// Streams drop old elements only as a tick starts, so whatever a call announces can be read after it.
  bool trimsOnlyAtTicks = false;

  /// Equal times are taken in the order in which their streams were created, instead of the order accepted.
  bool tiesByStream = false;

  /// Queries go no further than this.
  std::optional<Instant> horizon;

  /// Called now and then during long work. If it throws, a one-shot query ends and a continuous one fails. During
  /// `answer`, and only then, it may call the engine to tick, to feed, to declare progress, to supply and to read.
  std::function<void()> checkpoint;

  EngineLimits limits;

  /// Where the edits from `takeEdits` end up. With none, nothing is saved.
  RecordSource* records = nullptr;

  /// Called when a stream has accepted a large message, before the queries take it. It may call `takeEarlyEdits`.
  std::function<void(const std::string& stream)> onLargeMessage;
};

struct Registered {
  bool created = false;  ///< False if the same text was already there.
  QueryStatus status;
};

/// Streams, static data and the queries over them. One thread at a time may call it, and passes the time in.
///
/// When a call returns, every report that it made due has been given to the listener, unless `resume` has work left. A
/// call that throws InputError, NotFoundError, ConflictError, GoneError or LimitError has changed nothing.
///
/// A call that takes `answers` from other servers throws AnswersNeeded if it lacks some, and has changed nothing
/// either. With null, nothing is fetched.
class Engine {
public:
  Engine(EngineOptions options, EngineListener& listener);
  ~Engine();
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  /// Lets arrival and idle streams follow the clock, and frees unused terms. Call it every few milliseconds.
  void tick(Instant now);

  /// Gives a turn to each evaluation that has been put aside for its length, and returns whether any is left. One
  /// that waits for an endpoint does not count.
  bool resume();

  /// Whether an evaluation of either kind holds up a report that the stream has made due, at that instant or before.
  [[nodiscard]] bool owesReports(const std::string& stream, Instant through) const;

  /// Creates the stream if need be.
  FeedResult feed(const std::string& stream, const std::shared_ptr<const Message>& message, const FeedOptions& options,
                  Instant now);

  /// Declares the stream complete through an instant. Creates the stream if need be.
  void complete(const std::string& stream, Instant through, Instant now);

  /// Lets `edit` change the stream's settings, or the defaults for a new stream. Returns whether it is new.
  bool configureStream(const std::string& stream, const std::function<void(StreamSettings&)>& edit, Instant now);

  void removeStream(const std::string& stream);
  [[nodiscard]] StreamStatus streamStatus(const std::string& stream) const;
  [[nodiscard]] std::vector<StreamStatus> streams() const;

  /// Up to `limit` retained elements after the sequence number `after`, or else from the oldest.
  [[nodiscard]] std::vector<StampedElement> elements(const std::string& stream, std::optional<std::uint64_t> after,
                                                     std::size_t limit) const;

  Registered registerQuery(QueryRequest request, Instant now, const RemoteAnswers* answers = nullptr);
  void removeQuery(const std::string& query);
  void setPaused(const std::string& query, bool paused);
  [[nodiscard]] QueryStatus queryStatus(const std::string& query) const;
  [[nodiscard]] std::vector<QueryStatus> queries() const;
  [[nodiscard]] PlanNode plan(const std::string& query) const;

  /// Plans a query of either kind without running it. Throws what registering or answering it would.
  PlanNode explain(const ast::Query& query);

  /// The same for an update, with one input for each WHERE.
  PlanNode explain(const ast::Update& update);

  /// The first instant at or after `time` by which each of the query's stepped windows has closed.
  [[nodiscard]] Instant closingAfter(const std::string& query, Instant time) const;

  /// Answers a query once, and adds to `warnings` if they are wanted.
  Report answer(const ast::Query& query, Instant now, std::vector<ast::Warning>* warnings = nullptr,
                const RemoteAnswers* answers = nullptr);

  /// Applies all operations or none, and returns the warnings. Running queries see the net change as one delta.
  std::vector<ast::Warning> update(const ast::Update& update, Instant now, const RemoteAnswers* answers = nullptr);

  /// What registered queries are waiting for, or have kept for long enough. Each needs one call of `supply`.
  std::vector<RemoteRequest> takeDueRequests(Instant now);

  /// Gives the answer to every query that has asked. It shows from their next evaluation.
  void supply(const RemoteRequest& request, const RemoteAnswer& answer);

  /// Into the dataset, statements keep their graphs; into one graph, a statement in another graph is an InputError.
  /// Returns whether the target is new.
  bool load(const GraphTarget& target, const Statements& statements, LoadMode mode);

  /// Loads several documents as one change. Each has its own blank labels.
  bool load(const GraphTarget& target, std::span<const Statements> documents, LoadMode mode);

  /// Like `load` with Merge, for a block of a long document. Blocks share blank labels until the next `first`.
  void loadBlock(const GraphTarget& target, const Statements& statements, bool first);

  void drop(const GraphTarget& target);

  /// Rows of subject, predicate, object and graph, those of one graph together.
  [[nodiscard]] TermTable quads(const GraphTarget& target) const;

  /// How many terms the dictionary holds.
  [[nodiscard]] std::size_t termCount() const;
  [[nodiscard]] std::size_t staticQuads() const;

  /// Fails the largest query if it is above its limit for a shortage, and says so. Else it halves what the streams
  /// retain.
  bool relieveMemory();

  /// Takes the state from the records, on a new engine. The listener hears only of queries that fail. Throws
  /// DamagedError.
  void restore(Instant now);

  /// Adds the edits that bring the records up to date. Once they are made, call `noteSaved`; if they cannot be, this
  /// engine must be replaced by a restored one.
  void takeEdits(Edits& edits);
  void noteSaved();

  /// Adds edits that save a stream's new elements, to be made before the next ones from `takeEdits`. Without those
  /// they change nothing that `restore` reads. All earlier edits must have been made.
  void takeEarlyEdits(const std::string& stream, Edits& edits);

  struct State;

private:
  friend class Replica;

  std::unique_ptr<State> state_;
};

}  // namespace weir
