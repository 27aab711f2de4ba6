#pragma once

#include "engine/operator/join_route.hpp"
#include "engine/operator/watchdog.hpp"

namespace weir {

/// A join of any number of inputs, with filters:
///
///     Δ(R1 ⋈ … ⋈ Rn) = Σi  new R1 ⋈ … ⋈ new Ri-1 ⋈ ΔRi ⋈ old Ri+1 ⋈ … ⋈ old Rn
///
/// It keeps no intermediate results, so each input has its own order of probes, and the order can follow the data.
class Join final : public Operator {
public:
  /// `outputs` are the bindings that make the columns of `schema`.
  Join(Schema schema, JoinGraph graph, Columns outputs, Watchdog& watchdog);

  void mark() const override;

private:
  struct Route {
    std::vector<std::size_t> order;
    std::vector<JoinStep> steps;
    double rowsUntilReview = 0;
    std::vector<double> sizeLimits;  ///< For each other input, the size that calls for a review.
  };

  void step(const Tick& tick) override;
  void retire() override;
  void joinStaticData();
  void propagate(std::size_t input, const Delta& changes);
  void review(std::size_t input);
  void extend(JoinStep* step, const JoinStep* last, const Delta& rows, Weight weight);
  void prefetch(const JoinStep& step, Row row, JoinStep& next);
  void findMatches(JoinStep& step);
  bool bind(const JoinStep& step, Row row);

  JoinGraph graph_;
  Columns outputs_;
  Watchdog& watchdog_;
  std::vector<Route> routes_;
  std::vector<Term> bindings_;
};

}  // namespace weir
