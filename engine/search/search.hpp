#pragma once

#include "engine/operator/operator.hpp"
#include "engine/search/machine.hpp"

namespace weir {

/// A query in Tequila or XaLib, as the only operator of its pipeline. It keeps the windows' triples, searches afresh
/// at each evaluation before which anything has changed, and puts out the new result in place of the old.
///
/// XaLib's rows have one more column, with their places in the order found.
class Search final : public Operator {
public:
  Search(Schema schema, const algebra::Search& search, std::deque<Window>& windows, const std::string& base,
         std::uint64_t query, const Resources& resources);

  /// Does up to so many steps of the evaluation at that instant, and returns whether none are left. Until then,
  /// neither the windows nor the store may change.
  bool prepare(Instant instant, std::size_t steps);

  [[nodiscard]] bool isConcernedBy(const StoreChange& change) const {
    return dataset_.isConcernedBy(change, code_.readsNamedGraphs);
  }

  Delta& addFetchedGraph(Term name) { return dataset_.addFetched(name); }

  /// The look-ups by named pattern, each with its solutions in the last evaluation.
  [[nodiscard]] std::vector<PlanNode> describeParts() const;

  void mark() const override;
  [[nodiscard]] std::size_t stateBytes() const override;

private:
  void step(const Tick& tick) override;
  void replaceResult();

  Resources resources_;
  search::Code code_;
  search::Dataset dataset_;
  std::size_t width_;  ///< Without that column.
  std::optional<search::Machine> machine_;
  Delta result_;
  std::vector<std::uint64_t> matches_;
  Instant searchedAt_;
  bool isStale_ = true;
};

}  // namespace weir
