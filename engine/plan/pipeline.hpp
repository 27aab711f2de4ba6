#pragma once

#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "engine/algebra/algebra.hpp"
#include "engine/operator/operators.hpp"
#include "engine/operator/pattern_relation.hpp"
#include "engine/plan/resources.hpp"
#include "engine/window/window.hpp"

namespace weir {

class FetchedGraph;
class Search;

/// The windows and operators of one query.
class Pipeline {
public:
  /// Throws InputError for an expression that Weir does not evaluate. `number` is that of a registered query.
  Pipeline(const algebra::Query& query, const std::string& base, const Resources& resources, std::uint64_t number = 0);
  ~Pipeline();

  std::deque<Window>& windows() { return windows_; }
  [[nodiscard]] const Operator& root() const { return *root_; }

  /// All triples that DESCRIBE may report; null for the other forms.
  Relation* descriptions() { return descriptions_; }

  /// Null for SPARQL.
  Search* search() { return search_; }

  /// Whether its data names endpoints, so that an evaluation may need an answer that has not come yet.
  [[nodiscard]] bool hasVariableService() const { return hasVariableService_; }
  [[nodiscard]] bool isMissingAnswers() const;

  /// Sends the windows' changes and the store's through all operators. Returns whether the store's concern it.
  bool run(const Tick& tick);

  DrawBook& draws() { return draws_; }

  /// A term that lives as long as the pipeline.
  Term constant(const std::string& key);

  /// The last join that reads windows, and its patterns in their order.
  [[nodiscard]] const Operator& windowJoin() const { return *windowJoin_; }
  [[nodiscard]] const std::vector<PatternRelation*>& windowJoinPatterns() const { return windowJoinPatterns_; }

  /// Gives up the windows and that join, which must be their only reader. The caller then supplies its changes.
  Delta& outsourceWindowJoin();

  /// The caller supplies the changes of the first node that is not a Scan.
  Delta& openFirstInlet() { return operators_.front()->openInlet(); }

  void mark() const;
  [[nodiscard]] std::size_t stateBytes() const;

  /// `outsourced` is shown as the input of a join that it has given up.
  [[nodiscard]] PlanNode describe(const PlanNode* outsourced = nullptr) const;

private:
  friend class Planner;

  using Input = std::variant<const Operator*, const PatternRelation*>;

  PlanNode describe(const Operator& node, const PlanNode* outsourced, std::map<const Operator*, bool>& shown,
                    std::size_t depth) const;

  Dictionary& dictionary_;
  Watchdog& watchdog_;
  RemoteData* remote_;
  std::uint64_t number_;
  DrawBook draws_;
  std::vector<Term> constants_;
  std::deque<Window> windows_;
  std::vector<std::unique_ptr<FetchedGraph>> fetchedGraphs_;
  std::vector<std::unique_ptr<Expression>> windowFilters_;
  std::vector<std::unique_ptr<Relation>> relations_;
  std::vector<OperatorPtr> operators_;  ///< Each after its inputs.
  std::map<const Operator*, std::vector<Input>> inputs_;
  const Operator* root_ = nullptr;
  Relation* descriptions_ = nullptr;
  Search* search_ = nullptr;
  bool hasVariableService_ = false;
  Operator* windowJoin_ = nullptr;
  std::vector<PatternRelation*> windowJoinPatterns_;
};

}  // namespace weir
