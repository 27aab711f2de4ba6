#pragma once

#include <optional>
#include <utility>

#include "engine/remote/answers.hpp"
#include "engine/saved/records.hpp"
#include "grammar/ast.hpp"

namespace weir {

/// What one query has from other servers, and what it still needs. For a registered query it is like static data: it
/// is saved, and a new answer is a change that shows from the next evaluation.
class RemoteData {
public:
  enum class Lifetime { OneShot, Registered };

  struct Item {
    std::optional<RemoteAnswer> answer;  ///< None until the first has come.
    Position position;                   ///< Of the clause that asks for it.
    std::size_t users = 0;
    bool isNeeded = false;  ///< It has had a user at or since the last evaluation, whose result a restart works out.
    bool isAsked = false;
    bool isSaved = false;
    std::uint64_t record = 0;

    [[nodiscard]] std::shared_ptr<const TermTable> rows() const { return answer ? answer->rows : nullptr; }
  };

  RemoteData(RemoteAnswers given, Lifetime lifetime) : given_(std::move(given)), lifetime_(lifetime) {}

  // These are for the query's plan.

  /// The item stays until it is released.
  Item& use(const RemoteRequest& request, Position position);
  static void release(Item& item) { --item.users; }

  /// Drops a graph for good, because it is stored now.
  void forget(const RemoteRequest& request);

  /// The request, or else the same without its VALUES if the data has changed since other values were asked for.
  [[nodiscard]] RemoteRequest settled(RemoteRequest narrowed) const;

  /// Null if there are none.
  [[nodiscard]] std::shared_ptr<const TermTable> rowsOf(const RemoteRequest& request) const {
    return has(request) ? items_.at(request).rows() : nullptr;
  }

  /// The URLs of the graphs of FROM that are fetched.
  [[nodiscard]] std::vector<std::string> graphs() const;

  /// Whether any endpoint that fails ends the query. A registered one outlives those that its data names.
  [[nodiscard]] bool isStrict() const { return isOneShot() || given_.fetch; }
  [[nodiscard]] bool isOneShot() const { return lifetime_ == Lifetime::OneShot; }

  /// Counts the answers that have come, so that an operator can tell that there is nothing new.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  /// Whether rows that the query needs have changed since the last call.
  bool takeChanged() { return std::exchange(hasChanged_, false); }
  void endEvaluation();

  // These are for the engine.

  /// What is in use and has no answer yet.
  [[nodiscard]] std::vector<RemoteRequest> missing() const;
  [[nodiscard]] bool isMissingAnswers() const;
  [[nodiscard]] bool has(const RemoteRequest& request) const { return items_.contains(request); }

  /// Adds what is missing or has expired, a few at a time, and drops what has expired and is not needed.
  void takeDue(Instant now, std::vector<RemoteRequest>& due);

  /// After a fault the last rows stay. Returns whether the query must be shown a change.
  bool supply(const RemoteRequest& request, RemoteAnswer answer);

  void addWarnings(std::vector<ast::Warning>& warnings) const;
  [[nodiscard]] std::size_t memoryBytes() const;

  void takeEdits(Edits& edits, Shelf shelf);
  void restore(RecordSource& records, Shelf shelf);

private:
  using Items = std::map<RemoteRequest, Item>;

  Items::iterator erase(Items::iterator item);

  RemoteAnswers given_;
  Lifetime lifetime_;
  Items items_;
  std::uint64_t version_ = 0;
  bool hasChanged_ = false;
  std::uint64_t lastRecord_ = 0;
  std::vector<std::uint64_t> erasedRecords_;
};

/// Why a graph of FROM is empty.
std::string describeUnfetchedGraph(const std::string& iri, const RemoteAnswer& answer);

}  // namespace weir
