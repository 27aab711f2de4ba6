#pragma once

#include "engine/plan/pipeline.hpp"

namespace weir {

/// Makes a pipeline's operators from the algebra, each with only the columns that its readers need.
class Planner {
public:
  Planner(Pipeline& pipeline, const algebra::Query& query, std::string base, const Resources& resources);
  void run();

private:
  using Inputs = std::vector<Pipeline::Input>;

  // planner.cpp. Each plans the node `current_`.
  const Operator& plan(const algebra::LeftJoin& join);
  const Operator& plan(const algebra::SemiJoin& join);
  const Operator& plan(const algebra::Union& unite);
  const Operator& plan(const algebra::Distinct& distinct);
  const Operator& plan(const algebra::Extend& extend);
  const Operator& plan(const algebra::Draw& draw);
  const Operator& plan(const algebra::Now& now);
  const Operator& plan(const algebra::GraphNames& names);
  const Operator& plan(const algebra::Values& values);
  const Operator& plan(const algebra::Project& project);
  const Operator& plan(const algebra::Group& group);
  const Operator& plan(const algebra::Slice& slice);
  const Operator& plan(const algebra::Share& share);
  const Operator& plan(const algebra::Search& search);
  const Operator& plan(const algebra::Service& service);

  // plan_join.cpp
  const Operator& plan(const algebra::Join& join);
  const Operator& plan(const algebra::Reach& reach);
  const Operator& planFilter(const Operator& input, const algebra::Join& join);
  PatternRelation& planScan(const algebra::Scan& scan, const std::vector<const ast::Expression*>& windowFilters);
  Relation& relationOf(const Operator& input);
  [[nodiscard]] const algebra::Scan* onlyScanOf(algebra::NodeId id) const;

  const Operator& add(OperatorPtr made, Inputs inputs, std::string detail = {});
  const Operator& narrow(const Operator& input, const algebra::Variables& variables);
  KeyedPair keyedInputs(const algebra::Keys& keys, const Operator& left, const Operator& right);
  [[nodiscard]] std::unique_ptr<Expression> compile(const ast::Expression& expression, const Schema& schema) const;

  template <class Variables>
  [[nodiscard]] Schema schemaOf(const Variables& variables) const {
    Schema schema;
    for (const algebra::Variable& variable : variables) schema.add(variable, node().certain.contains(variable));
    return schema;
  }

  [[nodiscard]] const algebra::Node& node() const { return query_.nodes[current_]; }
  [[nodiscard]] const algebra::Variables& needed() const { return *needed_[current_]; }
  [[nodiscard]] const Operator& input(std::size_t side = 0) const { return *planned_[node().inputs[side]]; }

  Pipeline& pipeline_;
  const algebra::Query& query_;
  std::string base_;
  Resources resources_;
  std::vector<std::optional<algebra::Variables>> needed_;
  std::vector<const Operator*> planned_;
  algebra::NodeId current_ = 0;
};

}  // namespace weir
