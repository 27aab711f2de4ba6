#pragma once

#include <map>

#include "engine/query/continuous_query.hpp"

namespace weir {

class Tail;

/// Makes the reports of a split query from the partial reports of its parts. They depend only on what it is given,
/// and not on how the parts' contributions are interleaved.
class Merger {
public:
  /// `queryNumber` is the one that the unsplit query would have. Throws InputError if the query cannot be split.
  Merger(const ast::Query& query, const algebra::Query& algebra, std::shared_ptr<const ReportHead> head,
         std::size_t parts, std::uint64_t queryNumber);
  ~Merger();
  Merger(const Merger&) = delete;
  Merger& operator=(const Merger&) = delete;

  /// Takes what a part has sent to its sink, which it may do even while paused. One that it has had before is ignored.
  /// Throws DamagedError, and has then changed nothing, if it is malformed or the part's previous one is missing.
  void add(std::size_t part, const Report& partial, std::optional<std::uint64_t> order);

  /// Call it after adding all that the part had sent by then, or it throws DamagedError. An older snapshot is ignored.
  /// The part must not have failed, since its snapshot may then count an evaluation that it did not finish.
  void noteReached(std::size_t part, const QuerySnapshot& snapshot);

  /// Sends the reports of the evaluations that all parts have passed.
  void drain(const ContinuousQuery::Sink& sink);

  /// The instant through which all reports have been drained.
  [[nodiscard]] Instant progress() const { return progress_; }

  /// How many reports it has sent, and how many rows they had. A part's own counts are of its partial reports.
  [[nodiscard]] std::uint64_t reports() const { return reports_; }
  [[nodiscard]] std::uint64_t rows() const { return rows_; }

  [[nodiscard]] std::string save() const;

  /// For a new Merger of the same query and number of parts. Throws DamagedError.
  void restore(std::string_view bytes);

private:
  struct Reached {
    std::uint64_t evaluations = 0;
    std::uint64_t partials = 0;
    Instant done = dawn;
  };

  struct Evaluation {
    std::optional<std::uint64_t> order;
    std::vector<Report> partials;
  };

  std::shared_ptr<const ReportHead> head_;
  std::string graphNamePrefix_;
  std::unique_ptr<Tail> tail_;
  std::vector<Reached> reached_;

  /// By number. All parts make the same evaluations, and their snapshots count them.
  std::map<std::uint64_t, Evaluation> pending_;

  Instant progress_ = dawn;
  std::uint64_t reports_ = 0;
  std::uint64_t rows_ = 0;
};

}  // namespace weir
